import { AndanteError, fixOf } from '../errors.js';
import { percentDecode } from '../text.js';
import { redirectTargetOf, withoutExtraEncoding, withoutInvisible } from './pasted-url.js';
import type { PersonRef } from './person.js';

const REFUSALS = {
  empty: 'The URL is empty.',
  no_id: 'The URL has no id in it.',
  self_alias: '/in/me opens the profile of whoever is signed in, so it does not identify a person.',
  short_link: 'Andante does not follow short links.',
  unsupported_page: 'This LinkedIn page is not a profile or a company page.',
  legacy_url: 'LinkedIn has retired /pub/ URLs, and the name in one may now belong to someone else.',
  not_linkedin: 'This is not a LinkedIn URL or id.',
  bad_escape: 'The URL has an invalid % escape.',
} as const;

export type Address =
  | ({ kind: 'person' } & PersonRef)
  | { kind: 'company'; companySlug?: string; companyId?: string }
  | { kind: 'refused'; reason: keyof typeof REFUSALS; message: string };

const LONGEST_ADDRESS = 2000;

function refused(reason: keyof typeof REFUSALS): Address {
  return { kind: 'refused', reason, message: REFUSALS[reason] };
}

/** A public id or company slug in the one form that is stored. */
export function normalizeSlug(decoded: string): string {
  return decoded.toLowerCase().normalize('NFC');
}

/** What a spreadsheet or a script joins to the start of a URL when it has no id. */
const NOBODY =
  /^(undefined|null|none|nil|nan|n[-/._]?a\.?|unknown|not[-_]?(found|available)|false|true|tbd|0|#.*)$/i;

function person(id: string): Address {
  if (/^ACoA[\w-]{35}$/.test(id)) return { kind: 'person', memberId: id };
  if (/^ACwA[\w-]{35}$/.test(id)) return { kind: 'person', salesNavId: id };
  if (id.toLowerCase() === 'me') return refused('self_alias');
  if (id === '' || NOBODY.test(id)) return refused('no_id');
  const isSlug = /^(?:[\w-]|[^\0-\x9f\s\p{Cs}]){1,200}$/u.test(id) && /[^_-]/.test(id);
  return isSlug ? { kind: 'person', publicId: normalizeSlug(id) } : refused('not_linkedin');
}

function company(id: string): Address {
  if (id === '' || NOBODY.test(id) || /[\p{Cc}/]/u.test(id)) return refused('no_id');
  return /^\d+$/.test(id)
    ? { kind: 'company', companyId: id }
    : { kind: 'company', companySlug: normalizeSlug(id) };
}

// The path is split by hand, because a URL parser would quietly resolve `..` to some other page.
function fromPath(path: string): Address {
  const segments = path.split('/').filter(Boolean).map(percentDecode);
  if (segments.includes(null)) return refused('bad_escape');
  if (segments.some((segment) => segment === '.' || segment === '..')) return refused('no_id');
  while (/^(mwlite|mobile|comm|m|organization-guest|public-profile)$/i.test(segments[0] ?? ''))
    segments.shift();
  if (/^profile\/in$/i.test(segments.slice(0, 2).join('/'))) segments.shift();
  const [section, second = '', third = ''] = segments as string[];
  if (/^n\/a$/i.test(`${second}/${third}`)) return refused('no_id');
  const page = section?.toLowerCase() === 'sales' ? `sales/${second.toLowerCase()}` : section?.toLowerCase();
  switch (page) {
    case 'in':
      return person(second);
    case 'company':
    case 'company-beta':
    case 'school':
    case 'showcase':
      return company(second);
    case 'sales/company':
      return company(third);
    case 'sales/lead':
    case 'sales/people':
      return /^AC[ow]A[\w-]{35}(,|$)/.test(third) ? person(third.slice(0, 39)) : refused('no_id');
    default:
      return refused(page === 'pub' ? 'legacy_url' : 'unsupported_page');
  }
}

/** Strips what pasting adds: invisible characters, brackets and quotes, and a sentence's last mark. */
function unwrap(text: string): string {
  return withoutInvisible(text)
    .replace(/^[\s<("'“]+/, '')
    .replace(/(?<![/.])\.\s*$|[\s>)"'”,;]+$/, '');
}

const IN_TEXT = /(?<=^|[\s"'<([:=“])(?:https?:\/\/)?(?:[a-z-]+\.)*linkedin\.com[/:][^\s"<>\])”]+/gi;
const SOMEONE_ELSE =
  /\b(referr\w+|introduc\w+|intro|recommended|via|by|not|colleague|assistant|boss|mutual)\b/i;

/** The one URL in a link's markup or among words. A space may also have cut an id in two, and then there is none. */
function amongWords(text: string): string | undefined {
  const found = [...text.matchAll(IN_TEXT)];
  const last = found.at(-1);
  const ids = new Set(found.map(([address]) => address.replace(/^.*?linkedin\.com|\/$/gi, '')));
  if (!last || ids.size > 1 || SOMEONE_ELSE.test(text.slice(0, found[0]?.index))) return undefined;
  const isCut =
    /^\s+[\p{L}\d]/u.test(text.slice(last.index + last[0].length)) && !/[/.,;]$|\?|-\w*\d\w*$/.test(last[0]);
  return isCut ? undefined : last[0];
}

export function parseAddress(input: string): Address {
  if (input.length > LONGEST_ADDRESS) return refused('not_linkedin');
  const bare = withoutExtraEncoding(unwrap(input));
  const text = /[\s"<[]|^linkedin:h/i.test(bare) ? unwrap(amongWords(bare) ?? bare) : bare;
  const wrapped = text.includes('?') ? redirectTargetOf(text) : undefined;
  if (wrapped) return parseAddress(wrapped);
  if (text === '') return refused('empty');

  const [, type, urnId = ''] = /^urn:li:(\w+):(.*)$/.exec(text) ?? [];
  if (type) {
    if (/(company|organization(alPage|Brand)?)$/i.test(type))
      return /^\d+$/.test(urnId) ? company(urnId) : refused('no_id');
    const id = /^\(?(AC[ow]A[\w-]{35})(,|$)/.exec(urnId)?.[1];
    return /(profile|person|member)$/i.test(type) && id ? person(id) : refused('unsupported_page');
  }
  const [location = ''] = text.split(/[?#]/);
  if (/^\/?in\//i.test(location)) return fromPath(location);
  if (!/[/.@:]/.test(location)) {
    const decoded = percentDecode(location);
    return decoded === null ? refused('bad_escape') : person(decoded);
  }
  const [, host = '', path = ''] = /^(?:(?:https?:)?\/\/)?([^/]*)(.*)$/is.exec(location) ?? [];
  if (/^lnkd\.in$/i.test(host)) return refused('short_link');
  return /^([a-z-]+\.)*linkedin\.com\.?(:443|:80)?$/i.test(host) ? fromPath(path) : refused('not_linkedin');
}

export function parsePersonAddress(text: string): PersonRef {
  const address = parseAddress(text);
  if (address.kind === 'person') {
    const { kind: _kind, ...ids } = address;
    return ids;
  }
  throw new AndanteError(
    'invalid_address',
    address.kind === 'company' ? 'This is the URL of a company, not of a person.' : address.message,
    "Open the person's profile and copy its URL, which has /in/ in it.",
  );
}

export function personAt(address: string): PersonRef | undefined {
  const parsed = parseAddress(address);
  if (parsed.kind !== 'person') return undefined;
  const { kind: _kind, ...ids } = parsed;
  return ids;
}

/** An error names the index of the invalid URL. */
export function parseAddresses(addresses: readonly string[], field: string): PersonRef[] {
  return addresses.map((address, index) => {
    try {
      return parsePersonAddress(address);
    } catch (error) {
      if (!(error instanceof AndanteError)) throw error;
      throw new AndanteError(error.code, `body.${field}.${index}: ${error.message}`, fixOf(error)).at(
        `${field}.${index}`,
        error.message,
      );
    }
  });
}
