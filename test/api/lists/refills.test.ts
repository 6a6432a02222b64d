import { describe, expect, test } from 'vitest';
import { HOUR } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { mcpClient } from '../../support/mcp.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const GREETING = [{ type: 'invite' }, { type: 'message', text: 'Welcome' }];

const idsOf = (people) => people.map(({ memberId }) => memberId).sort();
const leadsOf = (user, listId) => user.all(`/lists/${listId}/leads`, 'leads');
const writesOf = async (user) => (await user.world.writes()).map(({ kind, to }) => [kind, to]);

async function collect(user, path, body) {
  const { jobId, list } = await user.post(path, body);
  return { ...(await user.ended(jobId)), listId: list.id, leads: await leadsOf(user, list.id) };
}

// These compare two reads of the same people, so they run before the tests that edit headlines.
describe("a source's rules on the headline", () => {
  const isSenior = ({ headline }) => /Senior/.test(headline);

  test.concurrent.for([
    ['/lists/search', { search: { keywords: 'foxglove systems' } }],
    ['/lists/sales-navigator', { keywords: 'foxglove systems' }],
    ['/lists/post', { post: 'urn:li:activity:7100000000000000012' }],
    ['/lists/employees', { company: 'foxglove-systems' }],
    ['/lists/connections', {}],
  ])('choose whom %s adds, and a second run adds only the others', async ([path, body]) => {
    const user = await system.account({ salesNavigator: true });
    const some = await collect(user, path, { ...body, match: { groups: [['senior']] } });
    const all = await collect(user, path, { ...body, listId: some.listId });
    const others = all.leads.length - some.leads.length;
    expect([some.leads.length, others]).not.toContain(0);
    expect(some.leads).toEqual(all.leads.filter(isSenior));
    expect(some.result).toMatchObject({ status: 'complete', added: some.leads.length });
    expect(some.result.leftOut).toContainEqual(
      expect.objectContaining({ reason: 'no_match', count: others }),
    );
    expect(all.result).toMatchObject({ status: 'complete', added: others });
    expect(await user.requests('profile')).toEqual([]);
  });
});

describe.concurrent("a source's rules", () => {
  test('on the profile cost one read of each person who could match, and none of anyone stored or banned', async () => {
    const user = await system.account();
    const people = await system.people(5, 1100);
    const [stored, banned, excluded, skilled, unskilled] = people;
    const post = await system.sandbox.addPost({ author: 'foxglove-systems' });
    for (const { memberId: id } of people) {
      const otherJobs = id === unskilled.memberId ? [] : [{ title: 'Falconer', company: 'Mews' }];
      await system.sandbox.updatePerson({
        id,
        otherJobs,
        headline: id === excluded.memberId ? 'Recruiter' : 'Engineer',
      });
      await system.sandbox.respond({ post: post.id, member: id });
    }
    await system.sandbox.respond({ post: post.id, member: skilled.memberId, comment: 'Well put' });
    await user.get(`/profile/${stored.memberId}`);
    await user.post('/do-not-contact', { people: [banned.memberId] });
    const match = { exclude: ['recruiter'], profile: { titles: ['falconer'] } };
    const { leads, result } = await collect(user, '/lists/post', { post: post.url, match });
    expect(leads).toMatchObject([
      { memberId: stored.memberId },
      { memberId: skilled.memberId, fields: { comment: 'Well put', reaction: 'LIKE' } },
    ]);
    expect(result).toMatchObject({
      added: 2,
      leftOut: [
        { reason: 'no_match', count: 2 },
        { reason: 'do_not_contact', count: 1 },
      ],
    });
    expect((await user.requests('profile')).map(({ subject }) => subject).sort()).toEqual(
      idsOf([stored, skilled, unskilled]),
    );
  });
});

test('an agent starts a source with rules, and is refused an argument of another source', async () => {
  const user = await system.account();
  const agent = await mcpClient(system.url, user.key);
  const given = {
    command: 'post',
    post: 'urn:li:activity:7100000000000000012',
    match: { exclude: ['senior'] },
  };
  const { untrusted } = await agent.use('collect_leads', given);
  expect((await user.ended(untrusted.jobId)).result.leftOut).toMatchObject([{ reason: 'no_match' }]);
  expect(await agent.use('collect_leads', { ...given, company: 'acme' })).toMatchObject({
    isError: true,
    message: expect.stringContaining('company'),
  });
});

test('a search goes on past those it has, stops early once it has been read to its end, and still finds a late hit', async () => {
  const user = await system.account();
  const people = (await system.people(200, 1500)).filter(({ anonymous }) => !anonymous).slice(0, 111);
  const makeHit = ({ memberId: id }) => system.sandbox.updatePerson({ id, headline: 'Lamplighter' });
  await Promise.all(people.slice(0, -1).map(makeHit));
  const body = { search: { keywords: 'lamplighter' }, maxResults: 80 };
  const { listId } = await collect(user, '/lists/search', body);
  async function run() {
    const before = (await user.requests('search_people')).length;
    const { result } = await collect(user, '/lists/search', { ...body, listId });
    return { ...result, pages: (await user.requests('search_people')).length - before };
  }
  expect(await run()).toMatchObject({ added: 30, pages: 5, stoppedEarly: false });
  expect(await run()).toMatchObject({
    status: 'complete',
    added: 0,
    pages: 2,
    stoppedEarly: true,
    leftOut: [
      { reason: 'stopped_early', count: 60 },
      { reason: 'already_listed', count: 50 },
    ],
  });
  await makeHit(people.at(-1));
  expect(await run()).toMatchObject({ added: 1, pages: 5 });
});

describe.concurrent("an author's posts", () => {
  test.for(['person', 'company'])('give the new responders to the new posts of a %s', async (kind) => {
    const user = await system.account();
    const [person, early, late, ancient] = await system.people(4, kind === 'person' ? 1200 : 1250);
    const [author, url] =
      kind === 'person'
        ? [person.memberId, `linkedin.com/in/${person.publicId}`]
        : ['quietwater-holdings', 'linkedin.com/company/quietwater-holdings'];
    const respond = (post, { memberId }, comment) =>
      system.sandbox.respond({ post: post.id, member: memberId, comment });
    await respond(await system.sandbox.addPost({ author, at: Date.now() - 2 * HOUR }), ancient);
    const first = await system.sandbox.addPost({ author });
    await respond(first, early, 'Well put');
    if (kind === 'person') await respond(first, person, 'Thank you');
    const body = { author: url, postsWithin: '1h' };
    const { listId, leads, result } = await collect(user, '/lists/post', body);
    expect(leads).toMatchObject([
      { memberId: early.memberId, fields: { comment: 'Well put', postUrl: first.url } },
    ]);
    expect(result).toMatchObject({ status: 'complete', posts: 1, leftOut: [{ reason: 'older_posts' }] });

    const again = () => collect(user, '/lists/post', { ...body, listId });
    expect((await again()).result).toMatchObject({ added: 0, posts: 0 });
    const second = await system.sandbox.addPost({ author });
    for (const one of [early, late]) await respond(second, one);
    await respond(first, ancient);
    const last = await again();
    expect(last.result).toMatchObject({ added: 2, posts: 2 });
    expect(last.leads.map(({ fields }) => fields.postUrl)).toEqual([first.url, second.url, first.url]);
    expect(await user.requests('profile')).toHaveLength(kind === 'person' ? 1 : 0);
  });

  test('are refused with the reason, if the request is unclear or the author is erased', async () => {
    const user = await system.account();
    const post = 'urn:li:activity:7100000000000000012';
    const [{ memberId }] = await system.people(1);
    await user.get(`/profile/${memberId}`);
    await user.delete(`/people/${memberId}`);
    for (const [body, words] of [
      [{}, 'either `post` or `author`'],
      [{ post, author: 'ada' }, 'either `post` or `author`'],
      [{ post, postsWithin: '1d' }, 'only goes with `author`'],
      [{ author: 'Foxglove Systems' }, 'neither a person nor a company'],
      [{ author: memberId }, 'was erased'],
    ])
      expect((await user.send('POST', '/lists/post', body)).error.message).toContain(words);
  });
});

describe.concurrent('someone whom the user removed', () => {
  test('is not added again by a source, until the user has added them', async () => {
    const user = await system.account();
    const body = { search: { keywords: 'engineer' }, maxResults: 3 };
    const { listId, leads } = await collect(user, '/lists/search', body);
    await user.delete(`/lists/${listId}/leads/${leads[0].personId}`);
    const again = await collect(user, '/lists/search', { ...body, listId });
    expect(idsOf(again.leads)).not.toContain(leads[0].memberId);
    expect(again.result).toMatchObject({ added: 3 });
    expect(again.result.leftOut).toContainEqual(expect.objectContaining({ reason: 'removed', count: 1 }));
    expect((await user.post(`/lists/${listId}/leads`, leads[0].profileUrl)).imported).toBe(1);
  });

  test('is not added again by a crawl', async () => {
    const user = await system.account();
    const seeds = (await user.strangers(2)).map(({ memberId }) => memberId);
    const listId = await listWithout(user, `linkedin.com/in/${seeds[0]}`);
    const { result } = await user.ended((await user.crawl({ seeds, maxDepth: 0, listId })).id);
    expect([result.added, idsOf(await leadsOf(user, listId))]).toEqual([1, [seeds[1]]]);
  });

  /** A list from which the person's only row, under this address, has been removed. */
  async function listWithout(user, address) {
    const { list } = await user.post('/lists', address);
    await user.delete(`/lists/${list.id}/leads/${(await leadsOf(user, list.id))[0].personId}`);
    return list.id;
  }

  test('is recognised by their member id, if they were removed under their Sales Navigator id', async () => {
    const user = await system.account();
    const [person] = await system.people(1, 1300);
    const listId = await listWithout(user, `linkedin.com/sales/lead/${person.salesNavId}`);
    const post = await system.sandbox.addPost({ author: 'foxglove-health' });
    await system.sandbox.respond({ post: post.id, member: person.memberId });
    const { leads, result } = await collect(user, '/lists/post', { post: post.url, listId });
    expect([leads, result.leftOut]).toMatchObject([[], [{ reason: 'removed', count: 1 }]]);
  });

  test('leaves the list and gets nothing, if only a later read shows who a source has added', async () => {
    const user = await system.account({ salesNavigator: true });
    const [person] = (await user.strangers(20)).slice(-1);
    await system.sandbox.updatePerson({ id: person.memberId, headline: 'Wheelwright' });
    const listId = await listWithout(user, `linkedin.com/in/${person.publicId}`);
    expect(
      (await collect(user, '/lists/sales-navigator', { keywords: 'wheelwright', listId })).leads,
    ).toHaveLength(1);
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Hello',
      listId,
      steps: GREETING,
    });
    expect((await user.ended(campaign.id)).result).toEqual({ stopped: 1 });
    expect([await writesOf(user), (await user.get(`/lists/${listId}`)).list.size]).toEqual([[], 0]);
  });
});

describe.concurrent('those who have invited the account', () => {
  test('are accepted and greeted by the account that they invited, if they match', async () => {
    const first = await system.account();
    const user = await system.account({ of: first, userId: 'second' });
    const [wanted, unwanted] = (await user.strangers(12)).slice(-2);
    for (const [{ memberId: id }, headline] of [
      [wanted, 'Founder'],
      [unwanted, 'Lead generation'],
    ]) {
      await system.sandbox.updatePerson({ id, headline });
      await user.world.invite({ member: id, note: 'I liked your talk' });
    }
    const { listId, leads } = await collect(user, '/lists/invitations', { match: { groups: [['founder']] } });
    expect(leads).toMatchObject([
      { memberId: wanted.memberId, fields: { invitationNote: 'I liked your talk' } },
    ]);
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Greet',
      listId,
      steps: GREETING,
      senders: ['main', 'second'],
    });
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1 });
    expect([await writesOf(first), await writesOf(user)]).toEqual([
      [],
      [
        ['acceptance', wanted.memberId],
        ['message', wanted.memberId],
      ],
    ]);
  });

  test('are neither invited nor greeted once their invitation is gone', async () => {
    const user = await system.account();
    const [gone, pending] = await user.strangers(2);
    for (const { memberId: id } of [gone, pending]) {
      await system.sandbox.updatePerson({ id, headline: 'Falconer' });
      await user.world.invite({ member: id, note: 'I liked your talk' });
    }
    const { listId } = await collect(user, '/lists/invitations', { match: { groups: [['falconer']] } });
    await user.post('/invitations/ignore', { profileUrl: gone.memberId });
    const before = await writesOf(user);
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Greet',
      listId,
      steps: GREETING,
    });
    const writes = async () => (await writesOf(user)).slice(before.length);
    await eventually(async () => (await writes()).length >= 2);
    expect(await writes()).toEqual([
      ['acceptance', pending.memberId],
      ['message', pending.memberId],
    ]);
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1, skipped: 1 });
  });

  test('are greeted although their note shows as a message, and a real reply still stops the sequence', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    await user.world.invite({ member: person.memberId, note: 'Hello there' });
    const later = [
      { type: 'wait', duration: '1d' },
      { type: 'message', text: 'Again' },
    ];
    const campaign = await user.outreach([person], [...GREETING, ...later]);
    await campaign.lead(person, 'delay');
    await user.sync();
    expect(await writesOf(user)).toEqual([
      ['acceptance', person.memberId],
      ['message', person.memberId],
    ]);
    expect(await user.events('lead_replied')).toEqual([]);

    await user.world.message({ member: person.memberId, text: 'Hello there' });
    await user.sync();
    await campaign.lead(person, 'replied');
  });
});
