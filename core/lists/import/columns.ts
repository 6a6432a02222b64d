import { parseAddress } from '../../people/address.js';
import { nameKey } from '../../text.js';

const NAMES = {
  firstName: /^(first|firstname|givenname|forename|vorname|prenom|nombre|primeironome|voornaam|imie)$/,
  lastName:
    /^(last|lastname|surname|familyname|nachname|nom|nomdefamille|apellidos?|sobrenome|achternaam|nazwisko)$/,
  fullName: /^(name|fullname|contactname|nome)$/,
  company:
    /^((current|associated|primary)?company(name)?|organi[sz]ation(name)?|employer|accountname|firma|unternehmen|entreprise|societe|empresa|bedrijf)$/,
  title: /^((current|job)?title|(current)?position|role|titel|poste|cargo|functie)$/,
  email: /^(work|business)?e?mail(address|adresse)?$/,
  connectedOn: /^connectedon$/,
  // As an exported list names them.
  headline: /^linkedinheadline$/,
  location: /^linkedinlocation$/,
  companyAddress: /^(regular)?(company(linkedin)?(url|id|slug)|companylinkedin|linkedincompany(page|url))$/,
};
export type ColumnRole = keyof typeof NAMES;

/** Made only of words for the row's own profile, unlike "Owner LinkedIn" or "Referrer URL". */
const OWN_PROFILE =
  /^(hs|li|linkedin|person(al)?|contact|lead|default|public|profile?|perfil|sales|nav(igator)?|member|vm|url|urn|link|id(entifier)?|slug|vanity(name)?|username)+$/;
const SAYS_PROFILE = /linkedin|profil|perfil|^url$|publicid|memberid|salesnav|vmid/;
const SAYS_BARE_ID = /publicid|slug|vanity|username/;

export interface LeadLayout {
  /** Rows to pass over, the header included. */
  skip: number;
  /** Empty for a file with no header. */
  header: string[];
  profile: { index: number; takesBareIds: boolean }[];
  roles: Partial<Record<ColumnRole, number[]>>;
}

/** A bare word could be a first name or "none", and must never be taken for a profile. */
export function looksLikeAddress(cell: string): boolean {
  return /linkedin\.com|^\W*(urn:li:|\/?in\/|AC[ow]A[\w-]{35}\W*$)/i.test(cell);
}

export const isPersonAddress = (cell: string): boolean =>
  looksLikeAddress(cell) && parseAddress(cell).kind === 'person';

const namesProfile = (key: string): boolean =>
  key.length < 60 && OWN_PROFILE.test(key) && SAYS_PROFILE.test(key);
const isKnownName = (cell: string): boolean =>
  namesProfile(nameKey(cell)) || Object.values(NAMES).some((name) => name.test(nameKey(cell)));

/** Of the rows above the first address, the one most like a header. Titles and notes have fewer cells. */
function headerIndex(rows: readonly string[][]): number {
  const firstPerson = rows.findIndex((row) => row.some((cell) => cell.split(/\s+/).some(isPersonAddress)));
  const scores = rows
    .slice(0, firstPerson < 0 ? undefined : firstPerson)
    .map((row) => 1000 * row.filter(isKnownName).length + row.filter(Boolean).length);
  const best = Math.max(0, ...scores);
  if (best === 0) return -1;
  return best >= 1000 || best === 1 ? scores.lastIndexOf(best) : scores.indexOf(best);
}

/** Finds the header and the profile columns from a table's first rows, by names and by values. */
export function surveyLeads(rows: readonly string[][]): LeadLayout | undefined {
  const at = headerIndex(rows);
  const [header, body] = [rows[at] ?? [], rows.slice(at + 1)];
  if (at < 0)
    return body.some((row) => row.some(Boolean)) ? { skip: 0, header, profile: [], roles: {} } : undefined;
  const columns = Array.from(
    { length: Math.max(header.length, ...body.map((row) => row.length)) },
    (_, index) => {
      const cells = body.map((row) => row[index] ?? '').filter(Boolean);
      const key = nameKey(header[index] ?? '');
      const areAllIds =
        cells.length > 0 &&
        cells.every((cell) => isPersonAddress(cell) || /^[\p{L}\d%]+(-[\p{L}\d%]+)+$/u.test(cell));
      return {
        index,
        key,
        people: new Set(cells.filter(isPersonAddress)).size,
        takesBareIds: namesProfile(key) && (SAYS_BARE_ID.test(key) || areAllIds),
      };
    },
  );
  const named = columns.filter(({ key }) => namesProfile(key));
  const [fullest] = columns
    .filter(({ people }) => people > 0)
    .sort((first, second) => second.people - first.people);
  const profile =
    named.some(({ people, takesBareIds }) => people > 0 || takesBareIds) || !fullest ? named : [fullest];
  if (profile.length === 0) return undefined;
  const others = columns.filter((column) => !profile.includes(column));
  const roles = Object.entries(NAMES).map(([role, name]) => [
    role,
    others.filter(({ key }) => name.test(key)).map(({ index }) => index),
  ]);
  return { skip: at + 1, header, profile, roles: Object.fromEntries(roles) };
}
