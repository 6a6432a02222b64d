import type { LeadFacts } from '../lists/lead.js';
import type { PersonCard, Position, Profile } from '../people/person.js';
import { nameKey } from '../text.js';
import { cleanCompany } from './company.js';
import { hasErasedMark } from './erased-mark.js';
import { fullName } from './full-name.js';
import { companyInHeadline } from './headline.js';
import { employerOf, mainPosition } from './main-position.js';
import { isMisread } from './misread.js';
import { cleanNames, splitWholeName } from './names.js';
import { isBlank, isMachineValue } from './non-values.js';
import { type CompanyNames, mayBeSameCompany } from './same-company.js';
import { compareNames } from './same-person.js';
import { cleanTitle } from './title.js';
import { type Source, type Subject, sourceFor, type Trust } from './trust.js';
import type { Variable } from './variables.js';

export interface Value {
  /** As a text has it. Nothing if what was given is no value. */
  text: string | undefined;
  /** As the list or LinkedIn gave it. */
  given: string;
}

/** By `nameKey`, so that `jobTitle` finds the column "Job Title". A column is also under `fieldKey`. */
export type Values = ReadonlyMap<string, Value>;

export const fieldKey = (name: string): string => `fields.${nameKey(name)}`;

/** All that is known of whom a text is for. */
export interface Addressee {
  facts: LeadFacts;
  person: Omit<PersonCard, 'degree'>;
  profile: Profile | undefined;
  /** The campaign's. What the owner has settled for this lead comes first. */
  trust: Trust;
}

export function trustedSource(
  { facts, trust }: Pick<Addressee, 'facts' | 'trust'>,
  subject: Subject,
): Source {
  return facts.settled?.[subject] ?? sourceFor(subject, trust);
}

export function listedCompany({ company, details }: Pick<LeadFacts, 'company' | 'details'>): CompanyNames {
  return { names: [company], slug: details.companySlug, id: details.companyId };
}

/** The present position at the list's company, if the profile has one. */
export function positionAtListedCompany({ facts, profile }: Addressee): Position | undefined {
  const there = profile?.positions.filter(
    (one) => one.current && mayBeSameCompany(listedCompany(facts), employerOf(one)),
  );
  return mainPosition({ positions: there ?? [], headline: profile?.headline ?? null });
}

function asValue(given: string | null | undefined, text: string | null | undefined): Value | undefined {
  // Cleaning could drop an erasure's mark, and another source's value would then go out in silence.
  if (given && hasErasedMark(given)) return { given, text: given };
  return given?.trim() || text
    ? { given: given?.trim() || (text as string), text: text ?? undefined }
    : undefined;
}

const asGiven = (given: string | null | undefined): Value | undefined =>
  asValue(given, isBlank(given ?? '') ? undefined : given?.trim());

/** A misread value is not passed over for the next one, since it has to hold the lead. */
function firstUsable(...values: (Value | undefined)[]): Value | undefined {
  return values.find((value) => value && (value.text || isMisread(value.given))) ?? values.find(Boolean);
}

/** A list's domain, number or id is no name, company or title. LinkedIn's own "monday.com" is one. */
export function inWords(cell: string | null): string | null {
  return cell && isMachineValue(cell) ? null : cell;
}

type Pair = [Value | undefined, Value | undefined];
type Correctable = NonNullable<LeadFacts['corrected']>[number];

/** What the owner has corrected comes first, even if it reads as no value: there are people called Null. */
function chosen(
  addressee: Addressee,
  name: Correctable,
  prefersLinkedIn: boolean,
  [listed, real]: Pair,
): Value | undefined {
  if (listed && addressee.facts.corrected?.includes(name))
    return { ...listed, text: listed.text ?? listed.given };
  return prefersLinkedIn ? firstUsable(real, listed) : firstUsable(listed, real);
}

function namesOf(addressee: Addressee): Pair {
  const { facts, person, profile } = addressee;
  const other = profile ?? person;
  const source = trustedSource(addressee, 'name');
  const prefersLinkedIn =
    profile !== undefined &&
    (source === 'linkedin' || (source === 'neither' && compareNames(facts, profile) === 'swapped'));
  const listed = cleanNames({ firstName: inWords(facts.firstName), lastName: inWords(facts.lastName) });
  const real = prefersLinkedIn || !listed.firstName || !listed.lastName ? cleanNames(other) : {};
  const [first, last] = (['firstName', 'lastName'] as const).map((name) =>
    chosen(addressee, name, prefersLinkedIn, [
      asValue(facts[name], listed[name]),
      asValue(other[name], real[name]),
    ]),
  );
  return [first, last];
}

function jobOf(addressee: Addressee, headline: string | undefined): Pair {
  const { facts, profile } = addressee;
  const prefersLinkedIn = trustedSource(addressee, 'job') === 'linkedin';
  const position = positionAtListedCompany(addressee) ?? mainPosition(profile);
  // A headline may be out of date beside positions, but it is all there is without them.
  const employer = position
    ? position.companyName
    : profile?.positions.length
      ? undefined
      : companyInHeadline(headline);
  const [company, title] = [
    asValue(employer, cleanCompany(employer)),
    asValue(position?.title, cleanTitle(position?.title)),
  ];
  const listedTitle = asValue(facts.title, cleanTitle(inWords(facts.title)));
  const listed = asValue(facts.company, cleanCompany(inWords(facts.company)));
  // One job's title is never put with another's company.
  if (prefersLinkedIn && (profile?.positions.length || (profile && company))) {
    const own = (name: Correctable, value: Value | undefined): Value | undefined =>
      facts.corrected?.includes(name) ? value : undefined;
    return [
      company?.text ? company : (own('company', listed) ?? company),
      own('title', listedTitle) ?? title,
    ];
  }
  const isElsewhere =
    listed?.text && position && !positionAtListedCompany(addressee) && facts.settled?.job === 'list';
  return [
    chosen(addressee, 'company', false, [listed, company]),
    chosen(addressee, 'title', false, [listedTitle, isElsewhere ? undefined : title]),
  ];
}

let lastSender: { name: string; firstName: ReturnType<typeof cleanNames>['firstName'] } | undefined;

/** Cleaning a name is costly, and a preview asks for the same one with every lead. */
function firstNameOfSender(name: string): ReturnType<typeof cleanNames>['firstName'] {
  if (lastSender?.name !== name) lastSender = { name, firstName: cleanNames(splitWholeName(name)).firstName };
  return lastSender.firstName;
}

export function valuesOf(addressee: Addressee, senderName: string): Values {
  const { facts, person } = addressee;
  const columns = Object.entries(facts.fields).flatMap(([name, cell]) => {
    const value = asGiven(cell);
    return value ? [[name, value] as const] : [];
  });
  const values = new Map(
    columns.flatMap(([name, value]) => [[nameKey(name), value] as const, [fieldKey(name), value] as const]),
  );
  const headline = firstUsable(values.get('headline'), asGiven(person.headline));
  const [[firstName, lastName], [company, title]] = [namesOf(addressee), jobOf(addressee, headline?.text)];
  const whole = (part: keyof Value): string | undefined =>
    firstName?.[part] && fullName({ firstName: firstName[part], lastName: lastName?.[part] ?? null });
  const builtIn: Record<Variable, Value | undefined> = {
    firstName,
    lastName,
    fullName: asValue(whole('given'), whole('text')),
    company,
    title,
    headline,
    location: firstUsable(values.get('location'), asGiven(person.location)),
    email: firstUsable(values.get('email'), asGiven(facts.details.email)),
    senderFirstName: asGiven(firstNameOfSender(senderName)),
    senderName: asGiven(senderName),
  };
  for (const [name, value] of Object.entries(builtIn)) {
    if (name.startsWith('sender') && values.get(nameKey(name))?.text) continue;
    if (value) values.set(nameKey(name), value);
    else values.delete(nameKey(name));
  }
  return values;
}
