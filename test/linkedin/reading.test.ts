import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadIds } from '../../core/operations/ids.js';
import { encodeRestli } from '../../linkedin/wire/restli.js';
import { parseRestli } from '../../sandbox/http/restli.js';
import { sharedSandbox } from '../support/voyager.js';

const signIn = sharedSandbox();
const status = (code, fields) => ({ type: 'status', status: code, ...fields });
const PAGE = { start: 0, count: 10 };

test('Rest.li values come through a strict reader unchanged', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('List(a)', "it's", 'a:b,c', '100%', 'C++'),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.array(tie('value')),
      fc.dictionary(fc.constantFrom('key', 'query'), tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, (given) => void expect(parseRestli(encodeRestli(given))).toEqual(given)),
    { seed: 1, numRuns: 500 },
  );
});

describe('a failure', () => {
  test.each([
    ['401', status(401), 'signed_out', 1],
    ['a failed CSRF check', status(403, { body: 'CSRF check failed.' }), 'signed_out', 1],
    ['a redirect to the login', status(302, { headers: { location: '/uas/login' } }), 'signed_out', 1],
    ['a redirect to the auth wall', status(302, { headers: { location: '/authwall?x' } }), 'signed_out', 1],
    ['endless redirects to itself', { type: 'self_redirect' }, 'signed_out', 2],
    ['a checkpoint', status(303, { headers: { location: '/checkpoint/challenge/1' } }), 'checkpoint', 1],
    ['429', status(429), 'throttled', 1],
    ['999', status(999), 'throttled', 1],
    ['403', status(403), 'not_accessible', 1],
    ['503', status(503), 'unavailable', 3],
    ['a reset', { type: 'reset' }, 'unavailable', 3],
    ['410', { type: 'retired' }, 'unexpected', 4],
    ['an unknown shape', { type: 'malformed' }, 'unexpected', 4],
    ['a page of HTML', status(200, { body: '<html>' }), 'unexpected', 4],
  ])('by %s', async (_name, effect, kind, tries) => {
    const { linkedin, fault, requests, someone } = await signIn();
    await fault(effect, { times: 'always' });
    await expect(linkedin.profile(await someone())).rejects.toMatchObject({ kind });
    expect(await requests()).toHaveLength(tries);
  });

  test.each([
    ['a reset', { type: 'reset' }],
    ['a timeout', { type: 'delay', ms: 20_000 }],
    ['one redirect to itself', { type: 'self_redirect' }],
    ['a record that cannot be normalized', { type: 'needs_inline' }],
  ])('by %s passes when the read is repeated', async (_name, effect) => {
    const { linkedin, fault, someone } = await signIn({ requestTimeoutMs: 1000 });
    const person = await someone();
    await fault(effect);
    expect((await linkedin.profile(person)).profile.positions[0].title).toBe(person.title);
  });

  test.each([{ type: 'malformed' }, { type: 'graphql_error' }])(
    'by $type is never an empty search',
    async (effect) => {
      const { linkedin, fault } = await signIn();
      await fault(effect, { times: 'always' });
      await expect(linkedin.searchPeople({ keywords: 'sales' }, PAGE)).rejects.toMatchObject({
        kind: 'unexpected',
      });
    },
  );
});

describe('a profile', () => {
  test('with a cut list is completed, in display order', async () => {
    const { linkedin, someone } = await signIn();
    const person = await someone(({ positions }) => positions.length > 10);
    const { profile } = await linkedin.profile(person);
    expect(profile.positions.map(({ start }) => start.year)).toEqual(
      person.positions.map(({ from }) => from),
    );
    expect(profile.incomplete).toEqual([]);
  });

  test('whose cut list cannot be completed says so', async () => {
    const { linkedin, someone, fault } = await signIn();
    await fault({ type: 'retired' }, { operation: 'profile_section', times: 'always' });
    const { profile } = await linkedin.profile(await someone(({ skills }) => skills.length > 20));
    expect(profile.incomplete).toEqual(['skills']);
    expect(profile.skills).toHaveLength(20);
  });

  test('without the relationship has its degree looked up, and is unknown if that fails', async () => {
    const { linkedin, someone, sandbox, memberId, fault } = await signIn();
    const person = await someone(({ lacksRelationship }) => lacksRelationship);
    const { degree } = await sandbox.person({ id: person.memberId, viewer: memberId });
    expect((await linkedin.profile(person)).profile.degree).toBe(degree);
    await fault({ type: 'retired' }, { operation: 'profile_top_card', times: 'always' });
    expect((await linkedin.profile(person)).profile.degree).toBeNull();
  });

  test('with names only in another locale has them', async () => {
    const { linkedin, someone } = await signIn();
    const { firstName, headline, memberId } = await someone(({ onlyMultiLocale }) => onlyMultiLocale);
    expect((await linkedin.profile({ memberId })).profile).toMatchObject({ firstName, headline });
  });
});

describe('strategies', () => {
  test('fall back from a retired id, and stop trying it first', async () => {
    const { linkedin, requests } = await signIn({
      ids: loadIds('{"peopleSearch": ["voyagerSearchDashClusters.retired"]}'),
    });
    for (let read = 0; read < 3; read++) {
      expect((await linkedin.searchPeople({ keywords: 'C++ engineer' }, PAGE)).people[0].headline).toContain(
        'C++',
      );
    }
    expect((await requests()).map((request) => request.status)).toEqual([400, 200, 400, 200, 200]);
  });

  test('refuse an override with an unknown name', () => {
    expect(() => loadIds('{"peopleSerch": []}')).toThrow('peopleSearch');
  });

  test('give an unreadable sidebar as unknown, not as nobody', async () => {
    const { linkedin, someone, fault } = await signIn();
    await fault({ type: 'null_section' }, { times: 'always' });
    expect(await linkedin.alsoViewed(await someone())).toBeNull();
  });
});

test('connections come newest first, page by page', async () => {
  const { linkedin, sandbox, memberId } = await signIn();
  const ids = [];
  for (let start = 0; start !== null; ) {
    const page = await linkedin.connections({ start, count: 40 });
    ids.push(...page.connections.map((connection) => connection.memberId));
    start = page.nextStart;
  }
  expect(ids).toEqual((await sandbox.person({ id: memberId })).connections);
});
