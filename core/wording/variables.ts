import { foldText, nameKey } from '../text.js';
import { oneOf } from './phrases.js';

export const VARIABLES = [
  'firstName',
  'lastName',
  'fullName',
  'company',
  'title',
  'headline',
  'location',
  'email',
  'senderFirstName',
  'senderName',
] as const;
export type Variable = (typeof VARIABLES)[number];

const THEIR =
  oneOf(`insert, enter, add, their, the, contacts?, leads?, prospects?, recipients?, candidates?, persons?, clients?, customers?,
  connections?, subscriber, receiver, user, profile, linkedin, target, current, custom, hs, cs`);
const MY = oneOf(
  'your, my, own, sender, senders, from, owner, signature, ihr, dein, votre, ton, tu, su, seu, uw, jouw',
);
const FIRST = oneOf(
  'first(name)?, fname, fn, givenname, forename, vorname, prénom, nombre, primeironome, nome, voornaam, förnamn, fornavn, imię, имя',
);
const NAME = oneOf('name, naam, namn, navn');

const theirs = (names: string): RegExp => new RegExp(`^${THEIR}{0,3}${oneOf(names)}(goes)?(here)?$`);

/** What other tools and people call each variable, as `nameKey` gives it. */
const OTHER_NAMES: [Variable, RegExp][] = [
  [
    'senderFirstName',
    new RegExp(`^(insert|enter|add)?${MY}{1,2}(first(name)?|fname|vorname|prenom)(here)?$`),
  ],
  [
    'senderName',
    new RegExp(
      `^(insert|enter|add)?(${MY}{1,2}(full)?(${NAME}|nom|nombre|nome|signature)|sender|signature)(here)?$`,
    ),
  ],
  ['firstName', theirs(`${FIRST}, ${NAME}, recipient, prospect`)],
  [
    'lastName',
    theirs(
      'last(name)?, lname, surname, familyname, nachname, nom(defamille)?, apellidos?, sobrenome, cognome, achternaam, фамилия',
    ),
  ],
  ['fullName', theirs('fullname, nomcomplet, nombrecompleto')],
  [
    'company',
    theirs(`company(name)?, nameof(the)?company, organi[sz]ation(name)?, org(name)?, employer(name)?, accountname, business(name)?, firm(a|enname)?,
    unternehmen(sname)?, (nom(del?)?)?(entreprise|société), (nombre(de(la)?)?)?empresa, azienda, bedrijf(snaam)?, компания`),
  ],
  [
    'title',
    theirs('(job)?(title|position|role), job, occupation, designation, poste, cargo, puesto, functie'),
  ],
  ['headline', theirs('headline')],
  ['location', theirs('location, city, ville, stadt, ciudad')],
  ['email', theirs('email(address)?')],
];

export function isKnownVariable(name: string, fields: readonly string[]): boolean {
  return nameKey(name) !== '' && [...VARIABLES, ...fields].some((known) => nameKey(known) === nameKey(name));
}

/** Liquid reads these as something else. */
const RESERVED = /^(true|false|nil|null|empty|blank|fields|and|or|not|contains|size)$/i;

export function spellingOfField(field: string): string {
  const words = foldText(field).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const camel = words
    .map((word, at) => (at > 0 ? word.charAt(0).toUpperCase() + word.slice(1) : word))
    .join('');
  const isTaken = RESERVED.test(camel) || isKnownVariable(field, []);
  if (/^[a-z][a-zA-Z\d]*$/.test(camel) && !isTaken) return /^[a-z][a-zA-Z\d]*$/.test(field) ? field : camel;
  return `fields["${field.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ').trim()}"]`;
}

/** What to write between the braces for each variable and field. */
export function spellingsOf(fields: readonly string[]): string[] {
  return [...new Set([...VARIABLES, ...fields.filter(nameKey).map(spellingOfField)])];
}

/** What to write between the braces for what someone meant by this name. */
export function spellingFor(name: string, fields: readonly string[]): string | undefined {
  const key = nameKey(name);
  if (key === '' || key.length > 100) return undefined;
  const field = fields.find((one) => nameKey(one) === key);
  return (
    VARIABLES.find((variable) => nameKey(variable) === key) ??
    (field && spellingOfField(field)) ??
    OTHER_NAMES.find(([, names]) => names.test(key))?.[0]
  );
}
