import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { message, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function listWithRow(user) {
  const [person] = await user.strangers(1);
  const { list } = await user.post('/lists', url(person));
  const row = async () => (await user.get(`/lists/${list.id}/leads`)).leads[0];
  return { list, row, personId: (await row()).personId };
}

/** For each thing: where it is edited, how it is read, and two edits that would undo each other. */
const EDITABLE = {
  async 'an outreach campaign'(user) {
    const { path } = await user.outreach(await user.strangers(1), [message('Old')], { draft: true });
    const edits = [{ steps: [message('200')] }, { steps: [message('100')] }];
    return { path, read: async () => (await user.get(path)).campaign, edits };
  },
  async "a crawl's draft"(user) {
    const crawl = { type: 'crawl', name: 'Crawl', search: { keywords: 'planner' } };
    const path = `/campaigns/${(await user.crawl({ ...crawl, draft: true })).id}`;
    const edits = [3, 4].map((maxProfiles) => ({ ...crawl, maxProfiles }));
    return { method: 'PUT', path, read: async () => (await user.get(path)).campaign, edits };
  },
  async 'a person'(user) {
    const path = `/people/${(await listWithRow(user)).personId}`;
    return { path, read: async () => (await user.get(path)).person, edits: [{ note: 'A' }, { note: 'B' }] };
  },
  async 'an account'(user) {
    async function read() {
      const [{ version, pace }] = (await user.get('/accounts')).accounts;
      return { version, pace };
    }
    return {
      path: '/accounts/main',
      read,
      edits: [2, 20].map((messagesPerDay) => ({ pace: { caps: { messagesPerDay } } })),
    };
  },
  async 'a list'(user) {
    const path = `/lists/${(await listWithRow(user)).list.id}`;
    return { path, read: async () => (await user.get(path)).list, edits: [{ name: 'A' }, { name: 'B' }] };
  },
  async "a list's row"(user) {
    const { list, row, personId } = await listWithRow(user);
    return {
      path: `/lists/${list.id}/leads/${personId}`,
      read: row,
      edits: [{ title: 'A' }, { title: 'B' }],
    };
  },
  async 'a webhook'(user) {
    const { id } = (
      await user.post('/webhooks', { url: `${system.url}/hook`, secret: 'secret', events: ['job_failed'] })
    ).webhook;
    const read = async () => (await user.get('/webhooks')).webhooks[0];
    return {
      path: `/webhooks/${id}`,
      read,
      edits: [{ events: ['lead_replied'] }, { events: ['post_liked'] }],
    };
  },
  async 'a saved reply'(user) {
    const { savedReply } = await user.post('/saved-replies', { name: 'Price', text: 'Old' });
    const read = async () => (await user.get('/saved-replies')).savedReplies[0];
    return { path: `/saved-replies/${savedReply.id}`, read, edits: [{ text: 'A' }, { text: 'B' }] };
  },
};

describe.concurrent('versions', () => {
  test.each(Object.keys(EDITABLE))('of two edits of %s from one version, one is refused', async (kind) => {
    const user = await system.account();
    const { method = 'PATCH', path, read, edits } = await EDITABLE[kind](user);
    const { version } = await read();
    const replies = await Promise.all(edits.map((edit) => user.send(method, path, { ...edit, version })));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
    const lost = replies.findIndex(({ status }) => status === 409);
    expect(replies[lost].error.code).toBe('stale_version');

    // The refused edit changed nothing, so the version that the other was given is still current.
    const saved = await read();
    expect(JSON.stringify(replies[1 - lost].data)).toContain(`"version":"${saved.version}"`);
    expect((await user.send(method, path, { ...edits[lost], version: saved.version })).status).toBe(200);
    expect((await user.send(method, path, edits[1 - lost])).status).toBe(200);
  });

  test("a campaign's version does not change as it runs", async () => {
    const user = await system.account();
    const { id, path, version } = await user.outreach(await user.friends(1), [message('Hi')]);
    await user.ended(id);
    expect((await user.get(path)).campaign.version).toEqual(expect.stringMatching(`^${version}$`));
  });

  test('an unfinished draft is saved and changed, but not started', async () => {
    const user = await system.account();
    const body = { type: 'outreach', name: 'Soon', steps: [{ type: 'message' }] };
    expect((await user.send('POST', '/campaigns', body)).error.fields).toHaveProperty('listId');
    const path = `/campaigns/${(await user.post('/campaigns', { ...body, draft: true })).campaign.id}`;
    const { list } = await listWithRow(user);
    expect((await user.send('POST', '/campaigns', { ...body, listId: list.id })).status).toBe(400);
    await user.patch(path, { listId: list.id });
    expect((await user.post(`${path}/preview`)).leads).toHaveLength(1);
    expect((await user.send('POST', `${path}/start`)).message).toBe('Step 1: It has no text.');
    await user.patch(path, { steps: [message('On {{topic}}')] });
    expect((await user.send('POST', `${path}/start`)).message).toContain('no variable "topic"');
    expect((await user.get(path)).campaign.status).toBe('draft');
  });
});

test('an event that is still being retried is not replayed', async () => {
  const user = await system.account();
  const receiver = await user.listen(['person_updated'], () => ({
    status: 429,
    headers: { 'retry-after': '3600' },
  }));
  await user.patch(`/people/${(await listWithRow(user)).personId}`, { note: 'A' });
  const deliveries = async () => (await user.get('/webhooks/deliveries')).deliveries;
  const { id } = await eventually(async () => (await deliveries()).find(({ attempts }) => attempts === 1));
  expect((await user.send('POST', `/webhooks/deliveries/${id}/replay`)).status).toBe(409);
  expect([(await deliveries()).length, receiver.requests.length]).toEqual([1, 1]);
});
