import { AndanteError } from '../errors.js';
import { percentDecode } from '../text.js';
import type { PersonRef } from './person.js';

const REFUSALS = {
  empty: 'The address is empty.',
  no_id: 'The address names nobody.',
  self_alias: '/in/me stands for whoever is signed in, not for one person.',
  short_link: 'A short link cannot be read without following it.',
  unsupported_page: 'This LinkedIn page is neither a profile nor a company.',
  legacy_url: 'A /pub/ address is retired, and its name part may be somebody else.',
  not_linkedin: 'This is not a LinkedIn address or id.',
  bad_escape: 'The address has a broken % escape.',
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

function person(id: string): Address {
  if (/^ACoA[\w-]{35}$/.test(id)) return { kind: 'person', memberId: id };
  if (/^ACwA[\w-]{35}$/.test(id)) return { kind: 'person', salesNavId: id };
  if (id.toLowerCase() === 'me') return refused('self_alias');
  if (id === '') return refused('no_id');
  const isSlug = /^(?:[\w-]|[^\0-\x9f\s\p{Cs}]){1,200}$/u.test(id) && /[^_-]/.test(id);
  return isSlug ? { kind: 'person', publicId: normalizeSlug(id) } : refused('not_linkedin');
}

function company(id: string): Address {
  if (id === '' || /[\p{Cc}/]/u.test(id)) return refused('no_id');
  return /^\d+$/.test(id)
    ? { kind: 'company', companyId: id }
    : { kind: 'company', companySlug: normalizeSlug(id) };
}

// The path is split by hand, because a URL parser would quietly resolve `..` to some other page.
function fromPath(path: string): Address {
  const segments = path.split('/').filter(Boolean).map(percentDecode);
  if (segments.includes(null)) return refused('bad_escape');
  if (segments.some((segment) => segment === '.' || segment === '..')) return refused('no_id');
  if (/^(mwlite|comm|m)$/i.test(segments[0] ?? '')) segments.shift();
  const [section, second = '', third = ''] = segments as string[];
  const page = section?.toLowerCase() === 'sales' ? `sales/${second.toLowerCase()}` : section?.toLowerCase();
  switch (page) {
    case 'in':
      return person(second);
    case 'company':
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
  return text
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/^[\s<("'“]+/, '')
    .replace(/(?<![/.])\.\s*$|[\s>)"'”,;]+$/, '');
}

export function parseAddress(input: string): Address {
  if (input.length > LONGEST_ADDRESS) return refused('not_linkedin');
  const text = unwrap(input);
  if (text === '') return refused('empty');

  const [, type, urnId = ''] = /^urn:li:(\w+):(.*)$/.exec(text) ?? [];
  if (type) {
    if (/company$/.test(type)) return /^\d+$/.test(urnId) ? company(urnId) : refused('no_id');
    const id = /^\(?(AC[ow]A[\w-]{35})(,|$)/.exec(urnId)?.[1];
    return /profile$/i.test(type) && id ? person(id) : refused('unsupported_page');
  }
  const [location = ''] = text.split(/[?#]/);
  if (/^\/?in\//i.test(location)) return fromPath(location);
  if (!/[/.@:]/.test(location)) {
    const decoded = percentDecode(location);
    return decoded === null ? refused('bad_escape') : person(decoded);
  }
  const [, host = '', path = ''] = /^(?:(?:https?:)?\/\/)?([^/]*)(.*)$/is.exec(location) ?? [];
  if (/^lnkd\.in$/i.test(host)) return refused('short_link');
  return /^([a-z-]+\.)*linkedin\.com$/i.test(host) ? fromPath(path) : refused('not_linkedin');
}

export function parsePersonAddress(text: string): PersonRef {
  const address = parseAddress(text);
  if (address.kind === 'person') {
    const { kind: _kind, ...ids } = address;
    return ids;
  }
  throw new AndanteError(
    'invalid_address',
    address.kind === 'company' ? 'This is the address of a company, not of a person.' : address.message,
    "Open the person's profile and copy its address, which has /in/ in it.",
  );
}
