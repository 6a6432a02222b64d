import type { PersonCard, Position, Skill } from '../../core/people/person.js';
import { splitName } from '../../core/people/person.js';
import type { Strategy } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { cardOf, idsInUrl, profileUrn } from './identity.js';

// Components are a profile page's display text. Every request asks for English, so it can be read.
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

function rowsIn(components: Node): Node[] {
  const tabs = components.get('tabComponent', 'sections').list;
  if (tabs.length > 0) return tabs.flatMap((tab) => rowsIn(tab.get('subComponent', 'components')));
  const paged = components.get('pagedListComponent', 'components', 'elements');
  const rows = paged.or(components.get('fixedListComponent', 'components')).list;
  return rows.map((row) => row.get('components', 'entityComponent')).filter((row) => row.exists);
}

/** A response with no section may be an empty one, an unknown one or quiet throttling, so it is no response. */
function sectionRows(root: Node): Node[] {
  const sections = root.get('data', 'identityDashProfileComponentsBySectionType').elements('the section');
  const rows = sections.flatMap((section) => rowsIn(section.get('components')));
  if (rows.length === 0) throw unexpectedShape('any row in the section');
  return rows;
}

const titleOf = (row: Node): string | null => row.get('titleV2', 'text', 'text').text;
const partsOf = (row: Node, field: string): string[] => row.get(field, 'text').text?.split(' · ') ?? [];
const childrenOf = (row: Node): Node[] =>
  row.get('subComponents', 'components').list.map((child) => child.get('components'));

function dateOf(text = ''): Position['start'] {
  const [, month = '', year] = /^(?:(\w{3}) )?(\d{4})$/.exec(text) ?? [];
  return year ? { year: Number(year), month: MONTHS.indexOf(month) + 1 || null } : null;
}

function positionOf(row: Node, employer?: Node): Position {
  const subtitle = partsOf(row, 'subtitle');
  const [from, to = from] = partsOf(row, 'caption')[0]?.split(' - ') ?? [];
  return {
    title: titleOf(row),
    companyName: employer ? titleOf(employer) : (subtitle[0] ?? null),
    companyId: /\/company\/(\d+)/.exec((employer ?? row).get('textActionTarget').text ?? '')?.[1] ?? null,
    employmentType: subtitle[employer ? 0 : 1] ?? null,
    location: partsOf(row, 'metadata')[0] ?? null,
    description: null,
    start: dateOf(from),
    end: dateOf(to),
    current: to === 'Present',
  };
}

export function parseExperience(root: Node): Position[] {
  return sectionRows(root).flatMap((row) => {
    const roles = childrenOf(row)
      .filter((child) => child.keys.includes('pagedListComponent'))
      .flatMap(rowsIn);
    return roles.length > 0 ? roles.map((role) => positionOf(role, row)) : positionOf(row);
  });
}

function endorsementsOf(row: Node): number | null {
  const texts = childrenOf(row).map((child) => child.get('insightComponent', 'text', 'text', 'text').text);
  const count = texts.map((text) => /^([\d,]+)\+? endorsements?$/.exec(text ?? '')?.[1]).find(Boolean);
  return count ? Number(count.replaceAll(',', '')) : null;
}

/** A skill recurs in several tabs. */
export function parseEndorsedSkills(root: Node): Skill[] {
  const counts = new Map<string, number | null>();
  for (const row of sectionRows(root)) {
    const name = titleOf(row);
    if (name) counts.set(name, counts.get(name) ?? endorsementsOf(row));
  }
  return [...counts].map(([name, endorsements]) => ({ name, endorsements }));
}

export function parseAlsoViewed(root: Node): PersonCard[] {
  const cards = sectionRows(root).flatMap((row): PersonCard[] => {
    const pictured = row
      .get('image', 'attributes')
      .list[0]?.get('detailData', 'nonEntityProfilePicture', 'profile');
    const known = pictured && cardOf(pictured);
    const ids = idsInUrl(row.get('textActionTarget').text);
    if (!ids.publicId && !ids.memberId) return [];
    const name = known?.firstName ? known : splitName(titleOf(row));
    const headline = row.get('subtitle', 'text').text ?? known?.headline ?? null;
    const memberId = ids.memberId ?? known?.memberId ?? null;
    return [
      {
        publicId: ids.publicId,
        memberId,
        firstName: name.firstName,
        lastName: name.lastName,
        headline,
        location: null,
        degree: null,
      },
    ];
  });
  if (cards.length === 0) throw unexpectedShape('any person in the sidebar');
  return cards;
}

export function components<T>(
  queryIds: readonly string[],
  memberId: string,
  sectionType: string,
  parse: (root: Node) => T,
): Strategy<T>[] {
  return queryIds.map((id) => ({
    name: id,
    request: graphql(id, { profileUrn: profileUrn(memberId), sectionType, locale: 'en_US' }),
    parse,
  }));
}
