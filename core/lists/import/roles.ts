import { z } from 'zod';
import { nameKey } from '../../text.js';
import { anywhere, oneOf } from '../../wording/phrases.js';
import { keyOfName, wordsOfName } from './column-words.js';

// A column's name must consist of known words, with or without spaces between them. One word that is
// not known, as in "Company size" or "Referrer's title", and it is just a field.

const WHOSE = oneOf(
  'contacts?, leads?, prospects?, persons?, personal, candidates?, members?, attendee, recipient, employee, customer, client, their, kontakt',
);
const PRESENT = oneOf(
  'current(ly)?, present, primary, main, latest, mostrecent, now, today, aktuelle[rs]?, derzeitige[rs]?, actuel(le)?, actual, atual, attuale, huidige?, nuvarande, obecn[aey], текущ…',
);
const NEUTRAL = oneOf('linkedin, profile?, associated, clean(ed)?, normali[sz]ed, text, value');
const NAME = oneOf('name, nom, nombre, nome, naam, namn, navn, nazwa, название, ad[iı]');

const named = (cores: string, more = ''): RegExp => {
  const [core, extra] = [oneOf(cores), `(?:${PRESENT}|${NEUTRAL}${more && `|${oneOf(more)}`})`];
  return new RegExp(`^(?:${WHOSE}|users?(?!name$)|${extra}){0,4}${core}(?:${core}|${extra}){0,4}$`);
};

const ROLE_NAMES = {
  firstName:
    named(`first(name)?, fname, givennames?, forenames?, christianname, vorname, prénom, (primer)?nombre((de)?pila)?, primeironome, nomepróprio, voornaam, imię, förnamn, fornavn,
    etunimi, (křestní)?jméno, keresztnév, prenume, ad[ı]?, имя, імя, όνομα, 名, 名字, 이름, الاسمالأول`),
  lastName:
    named(`last(name)?, lname, surname, familyname, nachname, familienname, nom((de)?famille)?, apellidos?, sobrenome, apelido, cognome, achternaam, nazwisko, efternamn, etternavn,
    efternavn, sukunimi, příjmení, vezetéknév, soyad[ı]?, фамилия, прізвище, επώνυμο, 姓, 姓氏, 성, اسمالعائلة`),
  fullName:
    named(`(full|display|whole|complete)?name, nome(completo)?, nomcomplet, nombrecompleto, nombreyapellidos?, nomeecognome, nom(et)?prénom, prénom(et)?nom, (volledige)?naam, namn, navn,
    nimi, vollständigername, vor(name)?undnachname, first(name)?(and)?lastname, ansprechpartner(in)?, imięinazwisko, adsoyad, adısoyadı, фио, 氏名, 姓名, 名前, 성명, الاسم`),
  company: named(
    `company, organi[sz]ation, org, employer, account, firm, business, workplace, place(of)?work, work(s|ing)?(at|for), firma, firmy, firmen, unternehmens?, arbeitgeber, entreprise, société,
    employeur, empresa, compañía, empleador, organi[sz]ac(ión|ão|ja), azienda, società, bedrijfs?, werkgever, organisatie, företags?, arbetsgivare, virksomhed, selskap, bedrift, yritys, společnost, cég, şirket,
    компани[яи], организаци[яи], компанія, εταιρεία, 会社名?, 企業名?, 勤務先, 公司(名称|名稱)?, 회사명?, الشركة`,
    `${NAME}, (job|position)(?=company)`,
  ),
  title: named(
    `title, position, role, job, designation, occupation, profession, (job|stellen|berufs|positions)(titel|bezeichnung), titel, funktion, beruf, rolle, poste, fonction, titre, cargo, puesto, posición, função,
    ruolo, posizione, qualifica, mansione, functie(titel)?, befattning, stilling, titteli, stanowisko, pozice, beosztás, [üu]nvan[ı]?, pozisyon, должность, посада, 役職名?, 职位, 職位, 職稱, 직책, 직함, المسمىالوظيفي`,
    'name, work, professional, business, employment, organi[sz]ation(?=title|position|role), company(?=position|role), intitulé, trabajo',
  ),
  email: named(
    'e?mail, courriel, correo(electrónico)?, eposta?, sähköposti, почта, メール(アドレス)?, 邮箱',
    'work, business, pro(fessional)?, address(es)?, adresse, adres, id, dirección, endereço, indirizzo',
  ),
  headline: named('headline, tagline'),
  location: /^linkedinlocation$/,
  connectedOn: /^(connectedon|connectiondate|dateconnected)$/,
  companyAddress: new RegExp(
    `^(regular|${PRESENT})?((company|organi[sz]ation|employer|account)(linkedin|li)(profile|page)?(url|link|slug)?((unique)?id)?|company(url|id|slug|profile)|linkedin(company|organi[sz]ation)(page|profile)?(url|link|id|page))$`,
  ),
};
export type ColumnRole = keyof typeof ROLE_NAMES;
export const COLUMN_ROLES = Object.keys(ROLE_NAMES) as ColumnRole[];

/** A column under one of these names is no field besides, since its variable says the same. */
const PLAIN_NAMES: Partial<Record<ColumnRole, RegExp>> = {
  firstName: /^(first|firstname|givenname|forename|vorname|prenom|nombre|primeironome|voornaam|imie)$/,
  lastName:
    /^(last|lastname|surname|familyname|nachname|nom|nomdefamille|apellidos?|sobrenome|achternaam|nazwisko)$/,
  fullName: /^(name|fullname|contactname|nome)$/,
  company:
    /^((current|associated|primary)?company(name)?|organi[sz]ation(name)?|employer|accountname|firma|unternehmen|entreprise|societe|empresa|bedrijf)$/,
  title: /^((current|job)?title|(current)?position|role|titel|poste|cargo|functie)$/,
  headline: /^linkedinheadline$/,
  location: /^linkedinlocation$/,
};

export const isPlainName = (role: ColumnRole, name: string): boolean =>
  PLAIN_NAMES[role]?.test(nameKey(name)) ?? false;

const LONGEST_KEY = 60;
const SAYS_PRESENT = new RegExp(`^${WHOSE}?${PRESENT}|${PRESENT}$`);
const JUST_A_PERSON = /^(contact|lead|prospect|person|candidate|attendee|recipient|kontakt)$/;

export function roleNamedBy(name: string): ColumnRole | undefined {
  const key = keyOfName(name);
  if (key.length > LONGEST_KEY) return undefined;
  // Here "LI" is what tells the column from the company's name.
  if (ROLE_NAMES.companyAddress.test(nameKey(name))) return 'companyAddress';
  if (JUST_A_PERSON.test(key)) return 'fullName';
  // "Nombre completo" and "Vor- und Nachname" are made of the words for first and last names.
  return (['fullName', ...COLUMN_ROLES] as const).find((role) => ROLE_NAMES[role].test(key));
}

/** "Ad" is Turkish for a first name, and is one only beside a column of last names. */
export const mayNameAdvert = (name: string): boolean => wordsOfName(name)[0] === 'ad';

/** Of two columns for one role, the higher is believed. */
export function rankOf(role: ColumnRole, name: string): number {
  const key = nameKey(name);
  const isVague =
    /^(role|rolle|job|business|account|profession|occupation|beruf|titel|titre)$/.test(key) ||
    mayNameAdvert(name) ||
    JUST_A_PERSON.test(key);
  return (
    4 * Number(SAYS_PRESENT.test(key)) +
    Number(isPlainName(role, name)) +
    2 * Number(key === 'jobtitle') -
    2 * Number(isVague)
  );
}

const OWN_PROFILE = new RegExp(
  `^(${WHOSE}|${oneOf('users?, hs, li, linkedin, default, public, profile?, perfil, profilo, profiel, sales, nav(igator)?, vm, url, urn, link, lien, enlace, add?resse?, page, de, du, do, to, id(entifier)?, slug, handle, vanity(name)?, username')})+$`,
);

/** Made only of words for the row's own profile, unlike "Owner LinkedIn" or "Referrer URL". */
export function namesOwnProfile(name: string): boolean {
  const key = nameKey(name.replace(/__p?c$/i, ''));
  return (
    key.length < LONGEST_KEY &&
    OWN_PROFILE.test(key) &&
    /linkedin|profil|perfil|^url$|publicid|memberid|salesnav|vmid/.test(key)
  );
}

export const namesBareIds = (name: string): boolean =>
  /publicid|slug|vanity|username|handle/.test(nameKey(name));

export const namesWebsite = (name: string): boolean =>
  /^(company|account|email)?(website|domain)(name|url)?s?$/.test(nameKey(name));

const SECOND_PERSON = anywhere(`
  referr…, referer, refs?, introduc…, intro, recommend…, by, via, through, mutuals?, shared, common, assign…, reports? ?to, sender, inviter, viewer, my, our, rep, [sb]dr, ae, csm,
  (account|lead|contact|record|deal|list|crm) ?(owner|manager|executive), assistant…, colleagues?, co ?workers?, boss, spouse, friend, connector, second(ary)?, other, similar, related,
  empf[oe]hl…, vermitt…, durch, von, recommand…, parrain…, par, referid…, recomend…, indica(do|da|ção), presenta…, segnala…, por, door, рекоменд…, 紹介者?, 推荐人`);
const MAYBE_SECOND_PERSON = anywhere(
  'owners?, managers?, supervisor, recruiter, author, poster, partner, champion, sponsor, ceo, founder, source, from, query, notes?, comments?',
);

/** `maybe`: "Owner LinkedIn" is the lead's in a list of owners, and a colleague's beside a column of names. */
export function namesSecondPerson(name: string): 'yes' | 'maybe' | 'no' {
  const words = wordsOfName(name).join(' ');
  if (namesOwnProfile(name)) return 'no';
  if (SECOND_PERSON.test(words) || /referr|introduc|mutual/.test(words)) return 'yes';
  return MAYBE_SECOND_PERSON.test(words) || /owner|manager/.test(words) ? 'maybe' : 'no';
}

export const CHOSEN_ROLES = [
  'profile',
  'memberId',
  'firstName',
  'lastName',
  'fullName',
  'company',
  'title',
  'email',
  'headline',
  'companyAddress',
] as const;
export type ChosenRole = (typeof CHOSEN_ROLES)[number];

const choice = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .optional()
  .describe("Overrides the recognised column. Give a column's name, its position from 1, or `none`.");

/** One parameter a role, such as `companyColumn`, so that a form can send them. */
export const columnsQuery = z.strictObject(
  Object.fromEntries(CHOSEN_ROLES.map((role) => [`${role}Column`, choice])) as Record<
    `${ChosenRole}Column`,
    typeof choice
  >,
);
export type ChosenColumns = z.infer<typeof columnsQuery>;
