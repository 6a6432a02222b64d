import { deepStrictEqual as same } from 'node:assert';
import { parseConnections } from '../../linkedin/resources/connections.js';
import { parsePosts } from '../../linkedin/resources/posts.js';
import { parseExperience } from '../../linkedin/resources/profile-components.js';
import { parseProfile, relationshipOf } from '../../linkedin/resources/profile-entities.js';
import { parsePeopleSearch } from '../../linkedin/resources/search.js';
import { Node } from '../../linkedin/wire/node.js';
import type { Check, Fields } from './check.js';

interface ExpectedProfile extends Fields {
  entityUrn: string;
  positions?: (Fields & { companyUrn: string; start?: Fields; end?: Fields })[];
  educations?: Fields[];
}

interface ExpectedSearch extends Fields {
  paging: Record<'start' | 'count' | 'total', number>;
  results: (Fields & { profileUrn: string })[];
}

const DEGREES: Record<string, number> = { DISTANCE_1: 1, DISTANCE_2: 2, DISTANCE_3: 3, OUT_OF_NETWORK: 3 };

const idIn = (urn: string): string | undefined => urn.split(':').at(-1);
const degreeOf = (distance: unknown): number | null => DEGREES[String(distance)] ?? null;
const columns = (rows: object[], ...names: string[]): unknown[][] =>
  rows.map((row) => names.map((name) => (row as Fields)[name]));

function profile(body: unknown, expected: ExpectedProfile): void {
  const read = parseProfile(Node.of(body));
  const texts = ['firstName', 'lastName', 'headline', 'summary', 'location', 'industry'];
  same(columns([read], ...texts), columns([expected], ...texts));
  same(
    [read.memberId, read.publicId, read.degree],
    [idIn(expected.entityUrn), expected.publicIdentifier, degreeOf(expected.memberDistance)],
  );
  same(
    read.positions.map((one) => [one.title, one.companyName, one.companyId, one.start?.year, one.end?.year]),
    (expected.positions ?? []).map((one) => [
      one.title,
      one.companyName,
      idIn(one.companyUrn),
      one.start?.year,
      one.end?.year,
    ]),
  );
  const schooling = ['schoolName', 'degreeName', 'fieldOfStudy'];
  same(columns(read.educations, ...schooling), columns(expected.educations ?? [], ...schooling));
  same(
    [read.skills.map(({ name }) => name), read.languages],
    [expected.skills ?? [], expected.languages ?? []],
  );
  same(read.incomplete.includes('positions'), !expected.positions);
}

function experience(body: unknown, expected: { positions: { caption: string }[] }): void {
  const read = parseExperience(Node.of(body));
  const names = ['title', 'companyName', 'employmentType', 'location'];
  same(columns(read, ...names), columns(expected.positions, ...names));
  same(
    read.map(({ start, end }) => `${start?.year} ${end?.year ?? 'Present'}`),
    expected.positions.map(({ caption }) => caption.match(/\d{4}|Present/g)?.join(' ')),
  );
}

function search(body: unknown, { paging, results, totalResultCount }: ExpectedSearch): void {
  const page = parsePeopleSearch(Node.of(body), body, paging);
  const named = results.filter(({ anonymous }) => !anonymous);
  same(
    page.people.map((one) => [
      `${one.firstName} ${one.lastName}`,
      one.headline,
      one.location,
      one.publicId,
      one.memberId,
      one.degree,
    ]),
    named.map((one) => [
      one.name,
      one.headline,
      one.location,
      one.publicIdentifier,
      idIn(one.profileUrn),
      degreeOf(one.distance),
    ]),
  );
  const next = paging.start + paging.count;
  same(
    [page.anonymous, page.total, page.nextStart],
    [results.length - named.length, totalResultCount, next < paging.total ? next : null],
  );
}

function connections(body: unknown, expected: { connections: (Fields & { profileUrn: string })[] }): void {
  same(
    columns(
      parseConnections(Node.of(body), { start: 0, count: 40 }).connections,
      'memberId',
      'publicId',
      'firstName',
      'lastName',
      'headline',
      'connectedAt',
    ),
    expected.connections.map((one) => [
      idIn(one.profileUrn),
      one.publicIdentifier,
      one.firstName,
      one.lastName,
      one.headline,
      one.createdAt,
    ]),
  );
}

function relationships(
  body: object,
  expected: { relationships: Record<string, Fields & { invitation?: Fields }> },
): void {
  for (const [urn, { memberDistance, invitation }] of Object.entries(expected.relationships)) {
    same(relationshipOf(Node.of({ ...body, data: { '*it': urn } }).get('it')), {
      degree: degreeOf(memberDistance),
      invitationPending: invitation?.state === 'PENDING',
    });
  }
}

function posts(body: unknown, expected: { posts: Fields[] }): void {
  same(
    columns(
      parsePosts(Node.of(Array.isArray(body) ? { elements: body } : body)),
      'urn',
      'author',
      'text',
      'likes',
      'comments',
      'shares',
    ).sort(),
    columns(expected.posts, 'urn', 'author', 'text', 'numLikes', 'numComments', 'numShares').sort(),
  );
}

export const READING: Check[] = [
  { request: /feed\/updates/, verify: posts },
  { request: /identity\/dash\/profiles.*FullProfile/, verify: profile },
  { request: /sectionType:experience/, verify: experience },
  { request: /SearchDashClusters|search\/dash\/clusters/, verify: search },
  { request: /relationships\/dash\/connections/, verify: connections },
  { request: /LazyLoadedActions/, verify: relationships },
];
