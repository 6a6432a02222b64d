import { expect, test } from 'vitest';
import { message } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test.concurrent("a deleted account's lists go with it, except those that hold someone else's work", async () => {
  const user = await system.account();
  const other = await system.account({ of: user, userId: 'other' });
  async function collect(account, fields) {
    const body = { search: { keywords: 'sales' }, maxResults: 2, ...fields };
    const { list, jobId } = await account.post('/lists/search', body);
    await account.ended(jobId);
    return list.id;
  }
  const [untouched, imported, corrected, filled, read, weeded, renamed] = await Promise.all(
    Array.from({ length: 7 }, () => collect(user)),
  );
  const [unwanted] = (await other.get(`/lists/${weeded}/leads`)).leads;
  await other.delete(`/lists/${weeded}/leads/${unwanted.publicId}`);
  await other.patch(`/lists/${renamed}`, { name: 'For the spring' });
  await other.post(`/lists/${imported}/leads`, 'https://www.linkedin.com/in/met-at-the-fair');
  const [{ publicId }] = (await other.get(`/lists/${corrected}/leads`)).leads;
  await other.patch(`/lists/${corrected}/leads/${publicId}`, { fields: { Topic: 'Sailing' } });
  await collect(other, { listId: filled });
  await other.patch('/accounts/other', { paused: true });
  await other.post('/profiles/batch', { listId: read });

  await user.delete('/accounts/main');
  const sizes = Object.fromEntries((await other.get('/lists')).lists.map(({ id, size }) => [id, size]));
  expect(sizes).toEqual({ [imported]: 3, [corrected]: 2, [filled]: 4, [read]: 2, [weeded]: 1, [renamed]: 2 });
  expect((await other.send('GET', `/lists/${untouched}`)).status).toBe(404);
});

test.concurrent("a campaign outlives its last sender, finishes a former sender's leads, and asks for a new sender", async () => {
  const main = await system.account();
  const other = await system.account({ of: main, userId: 'other' });
  const [invited, later] = await main.strangers(2);
  const campaign = await main.outreach([invited], [{ type: 'invite' }, message('Thanks')]);
  await campaign.lead(invited, 'acceptance');
  await main.patch(campaign.path, { senders: ['other'] });
  expect(await other.world.writes()).toEqual([]);

  await main.delete('/accounts/other');
  await main.post(`${campaign.path}/leads`, `linkedin.com/in/${later.publicId}`);
  await main.waitsFor(campaign.id, 'no_sender');
  expect((await main.get('/attention')).items).toMatchObject([
    { kind: 'no_sender', campaignId: campaign.id },
  ]);
  expect((await main.send('POST', `${campaign.path}/leads/${later.publicId}/pause`)).status).toBe(409);
  await main.world.accept({ member: invited.memberId });
  await main.sync();
  await campaign.lead(invited, 'completed');
  expect((await main.world.writes()).map(({ to }) => to)).toEqual([invited.memberId, invited.memberId]);
  expect((await main.get(`${campaign.path}/funnel`)).funnel.total).toMatchObject({ invited: 1, messaged: 1 });

  await main.patch(campaign.path, { senders: ['main'] });
  await campaign.lead(later, 'acceptance');
});

test.concurrent('the leads of a campaign that stays keep their names, also without their list', async () => {
  const main = await system.account();
  await system.account({ of: main, userId: 'other' });
  const [person] = await main.strangers(1);
  const campaign = await main.outreach([person], [{ type: 'invite' }, message('Thanks')]);
  await campaign.lead(person, 'acceptance');
  await main.patch(campaign.path, { senders: ['main', 'other'] });
  await main.post(`${campaign.path}/cancel`);
  await main.delete(`/lists/${campaign.listId}`);

  await main.delete('/accounts/main');
  expect((await main.as('other').get(`${campaign.path}/leads`)).leads).toMatchObject([
    { firstName: person.firstName },
  ]);
});
