import { describe, expect, test } from 'vitest';
import { message, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

/** Two accounts of one tenant, and for each a key that has only that account and names none in its requests. */
async function team() {
  const main = await system.account();
  const sales = await system.account({ of: main, userId: 'sales' });
  const owner = main.as();
  async function keyFor(...accounts) {
    const { key, apiKey } = await owner.post('/keys', { accounts });
    return { ...owner.withKey(apiKey), id: key.id };
  }
  return { owner, main, sales, keyFor, ofMain: await keyFor('main'), ofSales: await keyFor('sales') };
}

const statusOf = async (user, ...request) => (await user.send(...request)).status;

describe.concurrent('an idempotency key', () => {
  const headers = { 'idempotency-key': 'monday' };

  test("of one account's key does not swallow or refuse another account's request", async () => {
    const { main, sales, ofMain, ofSales } = await team();
    const post = async (user, text, more = headers) => (await user.post('/post', { text }, more)).action;
    const [first, second] = await Promise.all([
      post(ofMain, 'We are hiring'),
      post(ofSales, 'We are hiring'),
    ]);
    expect(second.id).not.toBe(first.id);
    await post(ofMain, 'One', { 'idempotency-key': 'tuesday' });
    await post(ofSales, 'Two', { 'idempotency-key': 'tuesday' });
    const textsOf = async (account) => (await account.world.writes()).map(({ text }) => text);
    expect([await textsOf(main), await textsOf(sales)]).toEqual([
      ['We are hiring', 'One'],
      ['We are hiring', 'Two'],
    ]);
    expect(await statusOf(ofSales, 'POST', '/post', { text: 'Other words' }, headers)).toBe(409);
  });

  test('still matches under a rotated key, a second key for the account, and a key with more accounts', async () => {
    const { owner, sales, ofSales, keyFor } = await team();
    const post = async (user) =>
      (await user.as('sales').post('/post', { text: 'We are hiring' }, headers)).action.id;
    const first = await post(ofSales);
    const rotated = owner.withKey((await owner.post(`/keys/${ofSales.id}/rotate`)).apiKey);
    for (const user of [rotated, await keyFor('sales'), await keyFor('sales', 'main'), owner])
      expect(await post(user)).toBe(first);
    expect(await sales.world.writes()).toHaveLength(1);
  });
});

describe.concurrent('a key with one account', () => {
  test('has only the files that it stored, or that its account sends', async () => {
    const { owner, main, sales, ofMain, ofSales } = await team();
    const store = async (user, name) => (await user.post(`/attachments?name=${name}`, name)).attachment.id;
    const offer = await store(ofMain, 'offer.txt');
    const contract = await store(owner, 'contract.txt');
    const brochure = await store(owner, 'brochure.txt');
    const prices = await store(owner, 'prices.txt');
    await store(ofSales, 'own.txt');
    const [[ofMains], [friend]] = [await main.friends(1), await sales.friends(1)];
    await main.post('/send', { profileUrl: ofMains.publicId, message: 'Sign', attachments: [contract] });
    await sales.post('/send', { profileUrl: friend.publicId, message: 'Read', attachments: [brochure] });
    const withFile = (id) => [{ ...message('Here'), attachments: [id] }];
    const draft = await sales.outreach([friend], withFile(prices), { draft: true });

    const { attachments } = await ofSales.get('/attachments');
    expect(attachments.map(({ name }) => name)).toEqual(['own.txt', 'prices.txt', 'brochure.txt']);
    expect(await ofSales.file(`/attachments/${brochure}/file`)).toBe('brochure.txt');
    for (const id of [offer, contract]) {
      expect(await ofSales.file(`/attachments/${id}/file`)).toContain('not_found');
      const send = { profileUrl: friend.publicId, message: 'Mine', attachments: [id] };
      expect(await statusOf(ofSales, 'POST', '/send', send)).toBe(404);
      expect(await statusOf(ofSales, 'PATCH', draft.path, { steps: withFile(id) })).toBe(404);
    }
    expect((await owner.get('/attachments')).attachments).toHaveLength(5);
  });

  test("gets no changes from another account's dossier", async () => {
    const { ofMain, ofSales } = await team();
    async function dossierBy(user) {
      const body = { company: 'quietwater-holdings', maxSearchPages: 1, maxLeaders: 0, maxJobs: 1 };
      const { jobId } = await user.post('/dossiers', body);
      await user.ended(jobId);
      return (await user.get(`/dossiers/${jobId}`)).dossier;
    }
    const first = await dossierBy(ofSales);
    expect((await dossierBy(ofMain)).changes).toBeNull();
    expect((await dossierBy(ofSales)).changes.previousId).toBe(first.id);
  });

  test("works from a colleague's lists, and cannot destroy them", async () => {
    const { owner, main, sales, ofMain, ofSales } = await team();
    const ofSalesToo = (await sales.strangers(5)).map(({ memberId }) => memberId);
    const person = (await main.strangers(5)).find(({ memberId }) => ofSalesToo.includes(memberId));
    const crawlBy = async (account) => {
      const crawl = await account.crawl({ seeds: [person.publicId], maxProfiles: 1, maxDepth: 0 });
      await account.ended(crawl.id);
      return { ...crawl, list: `/lists/${crawl.listId}` };
    };
    const [theirs, own] = await Promise.all([crawlBy(main), crawlBy(sales)]);
    const row = `${theirs.list}/leads/${person.publicId}`;
    for (const request of [
      ['DELETE', theirs.list],
      ['PATCH', theirs.list, { name: 'Mine' }],
      ['DELETE', row],
      ['PATCH', row, { firstName: 'Other' }],
    ])
      expect(await statusOf(ofSales, ...request), request.join(' ')).toBe(403);
    expect((await ofSales.get(`${theirs.list}/leads`)).leads).toHaveLength(1);
    await ofSales.post(`${row}/preview`, { type: 'message', text: 'Hi {{firstName}}' });
    expect((await ofSales.get(theirs.list)).rights).toEqual({ change: false, delete: false });
    const { foundBy } = (await ofSales.get(`/people/${person.publicId}`)).person;
    expect(foundBy.map(({ campaignId }) => campaignId)).toEqual([own.id]);

    const importBy = async (user) => `/lists/${(await user.post('/lists', url(person))).list.id}`;
    const addedTo = await importBy(ofSales);
    await ofMain.post(`${addedTo}/leads`, 'https://www.linkedin.com/in/met-at-the-fair');
    for (const list of [await importBy(owner), await importBy(ofMain), addedTo])
      expect(await statusOf(ofSales, 'DELETE', list)).toBe(403);
    expect((await ofSales.get(addedTo)).rights).toEqual({ change: true, delete: false });
    for (const list of [await importBy(ofSales), own.list]) await ofSales.delete(list);
    await owner.delete(theirs.list);
  });

  test("learns that a person is in a colleague's campaign, and nothing of that campaign", async () => {
    const { main, sales, ofSales } = await team();
    const [person] = await main.strangers(1);
    const steps = [{ type: 'wait', duration: '1d' }, { type: 'invite' }];
    const theirs = await main.outreach([person], steps, { name: 'Secret plan' });
    await theirs.lead(person, 'delay');
    const own = await sales.outreach([person], steps, { exclusive: true });
    await own.lead(person, 'skipped');

    const standing = await ofSales.get(`/people/${person.publicId}/leads`);
    expect(standing).toMatchObject({
      leads: [{ campaign: { id: own.id }, reason: 'in_other_campaign' }],
      withColleagues: { open: 1, ended: 0 },
    });
    expect(JSON.stringify(standing)).not.toMatch(new RegExp(`Secret plan|${theirs.id}`));
  });
});
