import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { mcpClient } from '../../support/mcp.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function agentOf(user) {
  const { apiKey } = await user.post('/keys', { name: 'Agent', scope: 'write_with_approval' });
  const client = await mcpClient(system.url, apiKey, { revision: '2026-07-28' });
  return async (name, given) => {
    const result = await client.use(name, given);
    expect(result, result.message).toMatchObject({ isError: false });
    return result.untrusted;
  };
}

test('an agent does the job of a CRM from start to end, and nothing is sent without approval', async () => {
  const user = await system.account();
  const use = await agentOf(user);
  const [ana, ben, cem] = await user.strangers(3);
  const kindsSent = async () => (await user.world.writes()).map(({ kind }) => kind);
  const waiting = (fits) => eventually(async () => (await user.get('/approvals')).approvals.find(fits));
  async function approve(fits) {
    const before = await kindsSent();
    const { id } = await waiting(fits);
    expect(await kindsSent()).toEqual(before);
    await user.post(`/approvals/${id}`, { decision: 'approve' });
    await eventually(async () => (await user.get(`/actions/${id}`)).action.status === 'completed');
  }

  const steps = [
    { type: 'invite', note: 'About {{topic}}' },
    { type: 'message', text: 'More on {{topic}}' },
  ];
  const { id } = (
    await use('start_outreach', { name: 'CRM', keepOpen: true, approval: false, steps, idempotencyKey: '1' })
  ).campaign;
  const put = (lead) => use('put_lead', { id, ...lead });
  const statusOf = async (externalId) =>
    (await use('get_person_leads', { id: `external:${externalId}` })).leads[0]?.status;
  await use('add_do_not_contact', { people: [cem.publicId] });
  expect((await put({ externalId: 'c', profileUrl: cem.publicId })).lead.reason).toBe('do_not_contact');
  await put({ externalId: 'a', profileUrl: ana.publicId, fields: { topic: 'ants' } });
  await put({ externalId: 'b', profileUrl: ben.publicId });
  await eventually(async () => (await statusOf('b')) === 'held');
  expect(JSON.stringify((await use('get_attention')).items)).toContain(id);
  expect((await put({ externalId: 'b', fields: { topic: 'bees' } })).created).toBe(false);
  await waiting(({ text }) => text === 'About bees');
  expect(await kindsSent()).toEqual([]);

  for (const note of ['About ants', 'About bees']) await approve(({ text }) => text === note);
  await user.world.accept({ member: ana.memberId });
  await user.ended((await use('sync_inbox')).jobId);
  await waiting(({ text }) => text === 'More on ants');
  expect((await use('stop_person', { id: 'external:b', withdraw: true })).stopped).toBe(1);
  await waiting(({ type }) => type === 'withdraw');
  expect(await kindsSent()).toEqual(['invitation', 'invitation']);

  await approve(({ text }) => text === 'More on ants');
  await approve(({ type }) => type === 'withdraw');
  await user.world.message({ member: ana.memberId, text: 'Gladly' });
  await user.ended((await use('sync_inbox')).jobId);
  await eventually(async () => (await statusOf('a')) === 'replied');
  expect([await statusOf('b'), await statusOf('c')]).toEqual(['stopped', 'skipped']);
  expect(await kindsSent()).toEqual(['invitation', 'invitation', 'message', 'withdrawal']);
});

test("an agent fills a list from a source, and reads a person's posts", async () => {
  const user = await system.account();
  const use = await agentOf(user);
  const { jobId } = await use('collect_leads', {
    command: 'search',
    search: { keywords: 'engineer' },
    maxResults: 10,
  });
  const { result } = await user.ended(jobId);
  const { leads } = await use('get_list_leads', { id: result.listId });
  expect(leads.length).toBeGreaterThan(0);
  const id = await eventually(async () => {
    const { memberId } = leads.shift();
    return (await user.get(`/profile/${memberId}/posts`)).posts.length > 0 && memberId;
  });
  expect((await use('read_posts', { id, limit: 1 })).posts).toMatchObject([{ text: expect.any(String) }]);
  expect(await user.world.writes()).toEqual([]);
});
