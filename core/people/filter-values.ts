import { AndanteError } from '../errors.js';
import type { NameType } from '../lookups/typeahead.js';
import { parseAddress, parsePersonAddress } from './address.js';
import { isLink, unwrapped } from './pasted-url.js';
import { ID_FILTERS, isMemberId, type PeopleFilters } from './people-search.js';
import { profileUrl } from './person.js';

// A filter takes a name, a URL, a URN or an id. These functions give each value its one stored form.

/** A company's URN is left to `parseAddress`. */
const OWN_URNS: Partial<Record<NameType, RegExp>> = {
  school: /^urn:li:\w*school:(\d{1,20})$/i,
  place: /^urn:li:\w*geo:(\d{1,20})$/i,
  industry: /^urn:li:\w*industry(?:V2)?:(\d{1,20})$/i,
};

/** A shorter number is a name, such as the company 360 or a postcode. */
const SHORTEST_ID = { company: 4, school: 4, place: 7, industry: 1 };

export const isIdOf = (type: NameType, text: string): boolean =>
  /^\d{1,20}$/.test(text) && text.length >= SHORTEST_ID[type];

/** Returns the company's or school's page that a URL or URN names. */
export function pageLinkedBy(text: string): { companyId?: string; companySlug?: string } | undefined {
  const address = isLink(text) ? parseAddress(text) : undefined;
  if (address?.kind !== 'company') return undefined;
  return { companyId: address.companyId, companySlug: address.companySlug };
}

/** Returns an id, a name, or the plain URL of a page whose id must be read from LinkedIn. */
export function filterValueOf(type: NameType, filter: string, given: string): string {
  if (!isLink(given)) return given;
  const hasPage = type === 'company' || type === 'school';
  const page = hasPage ? pageLinkedBy(given) : undefined;
  const id = OWN_URNS[type]?.exec(unwrapped(given))?.[1] ?? page?.companyId;
  if (id) return id;
  if (page?.companySlug)
    return `linkedin.com/${type}/${page.companySlug.replace(/[%?#\s]/g, encodeURIComponent)}/`;
  throw new AndanteError(
    'invalid_address',
    `The link in the search's ${filter} does not identify ${type === 'industry' ? 'an' : 'a'} ${type}.`,
    hasPage
      ? `Give its name, or the URL of its page, which has /${type}/ in it.`
      : 'Give its name or its id.',
  );
}

/** A query string separates links with commas, and a slug can have a comma of its own. */
const separated = (text: string): string[] =>
  isLink(text) ? text.split(/,\s*(?=https?:|urn:|(?:\w+\.)?linkedin\.com|\d+(?:,|$))/i) : [text];

function memberIdOrUrl(given: string): string {
  if (isMemberId(given)) return given;
  const person = parsePersonAddress(given);
  return person.memberId ?? profileUrl(person);
}

/** Replaces each link with the id in it. An id in a filter for one name moves to the matching list of ids. */
export function withLinksRead(given: PeopleFilters): PeopleFilters {
  const filters = { ...given };
  for (const [list, type, single] of ID_FILTERS) {
    const values = (given[list] ?? []).flatMap(separated).map((value) => filterValueOf(type, list, value));
    const typed = single && given[single];
    if (single && typed) {
      const value = filterValueOf(type, single, typed);
      const isId = isLink(typed) ? /^\d+$/.test(value) : isIdOf(type, value);
      if (isId) {
        values.push(value);
        delete filters[single];
      } else filters[single] = value;
    }
    if (values.length > 0) filters[list] = values;
  }
  if (given.connectionOf) filters.connectionOf = memberIdOrUrl(given.connectionOf);
  return filters;
}
