import { ok, deepStrictEqual as same } from 'node:assert';
import { fullName } from '../../core/wording/full-name.js';
import { parseSidebarStream } from '../../linkedin/resources/also-viewed.js';
import { parseCompany } from '../../linkedin/resources/company.js';
import { parseMe } from '../../linkedin/resources/me.js';
import { parseProfile, parseTopCard } from '../../linkedin/resources/profile-entities.js';
import { parseComments, parseReactions } from '../../linkedin/resources/responders.js';
import { parseSaved } from '../../linkedin/resources/sales.js';
import { showsSearchLimit } from '../../linkedin/resources/search.js';
import { Node } from '../../linkedin/wire/node.js';
import type { Check, Fields } from './check.js';

/** The recording lacks its envelope. */
function topCard(included: unknown, expected: Fields): void {
  const root = Node.of({ data: { '*elements': [expected.entityUrn] }, included });
  const { publicId, firstName, lastName } = parseProfile(root);
  same([publicId, firstName, lastName], [expected.publicIdentifier, expected.firstName, expected.lastName]);
  same(parseTopCard(root, 'degree'), {
    degree: Number(String(expected.memberDistance).at(-1)),
    invitationPending: expected.invitationPending,
  });
}

function coreTopCard(body: unknown, expected: Fields): void {
  const root = Node.of(body);
  const facts = {
    degree: Number(String(expected.memberDistance).at(-1)),
    invitationPending: expected.invitationPending,
    emailRequired: expected.emailRequired,
  };
  const { publicId, degree, invitationPending, emailRequired } = parseProfile(root);
  same(
    { publicId, degree, invitationPending, emailRequired },
    { publicId: expected.publicIdentifier, ...facts },
  );
  same(parseTopCard(root, 'degree'), facts);
}

function me(body: unknown, expected: Fields): void {
  const { memberId, publicId, firstName, lastName } = parseMe(Node.of(body));
  same({ memberId, publicIdentifier: publicId, firstName, lastName }, expected);
}

function company(body: unknown, expected: Fields): void {
  const read = parseCompany(Node.of(body));
  ok(read);
  const { companyId: id, slug, name, website, staffCount, followers: followerCount, industries } = read;
  const city = read.headquarters?.split(', ')[0];
  same({ id, slug, name, website, staffCount, followerCount, industries, city }, expected);
}

/** It is of the web page, so each of its links is tried as a card's link in a response. */
function paywall(page: string, expected: Fields): void {
  const links = [...page.matchAll(/href="([^"]*)"/g)].map(([, url = '']) => url);
  const marked = links.filter((actionUrl) => showsSearchLimit({ included: [{ actionUrl }] }));
  same(
    marked,
    links.filter((url) => url.includes(String(expected.marker))),
  );
  same(marked.length > 0, expected.limitReached);
  ok(showsSearchLimit({ actionUrl: expected.secondMarker }));
}

function sidebar(stream: string, expected: { people: Fields[] }): void {
  same(
    parseSidebarStream(stream).map((card) => [card.publicId, fullName(card), card.headline]),
    expected.people.map(({ publicIdentifier, name, headline }) => [publicIdentifier, name, headline]),
  );
}

function reactions(body: unknown, expected: Fields & { reactors: Record<string, string>[] }): void {
  const { items, total, nextStart, token } = parseReactions(Node.of(body), { start: 0, count: 10 });
  same([total, nextStart, token], [expected.total, expected.nextStart, expected.paginationToken]);
  same(
    items.map((one) => [one.memberId, fullName(one), one.headline, one.publicId, one.degree, one.response]),
    expected.reactors.map(({ memberId, name, headline, url, label, reactionType }) => [
      memberId,
      name,
      headline,
      url?.split('/').at(-1),
      Number(label?.[0]),
      reactionType,
    ]),
  );
}

function comments(elements: unknown, expected: { comments: Fields[] }): void {
  same(
    parseComments(Node.of({ elements }), { start: 0, count: 100 }).items,
    expected.comments.map(
      ({ memberId, publicIdentifier, firstName, lastName, headline, memberDistance, text }) => ({
        memberId,
        publicId: publicIdentifier,
        firstName,
        lastName,
        headline,
        location: null,
        degree: Number(String(memberDistance).at(-1)),
        response: text,
      }),
    ),
  );
}

function savedSearches(body: unknown, expected: { total: null; searches: Fields[] }): void {
  const { items, total, nextStart } = parseSaved(Node.of(body), { start: 0, count: 50 });
  same(
    [items, total, nextStart],
    [expected.searches.map(({ id, name }) => ({ id, name, size: null })), expected.total, null],
  );
}

export const MORE: Check[] = [
  { request: /^GET.*voyagerSocialDashReactions/, verify: reactions },
  { request: /feed\/comments/, verify: comments },
  { request: /salesApiSavedSearches/, verify: savedSearches },
  { request: /^GET \/voyager\/api\/me$/, verify: me },
  { request: /organization\/companies/, verify: company },
  { request: /WebTopCardCore/, verify: coreTopCard },
  { request: /TopCardSupplementary/, verify: topCard },
  { request: /\/search\/results\/people/, verify: paywall },
  { request: /component stream/, verify: sidebar },
];
