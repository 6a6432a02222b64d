import { randomUUID } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { wakeMissedWork } from '../../../core/recovery/missed-wakes.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const wakeOf = (workflowId) => ({ type: 'signal', workflowId, signal: 'wake' });

async function signalsOf({ workflowId }) {
  const { events } = await system.history(workflowId);
  return events.flatMap((event) => event.workflowExecutionSignaledEventAttributes?.signalName ?? []);
}

async function waitingCrawl() {
  const user = await system.account();
  const crawl = await user.crawl({
    search: { keywords: 'planner' },
    maxProfiles: 2,
    pace: { dailyLimit: 1 },
  });
  await user.waitsFor(crawl.id, 'campaign_limit');
  return { user, crawl };
}

test('outbox entries that always fail do not block later ones', async () => {
  const { crawl } = await waitingCrawl();
  onTestFinished(() => system.sql('delete from outbox'));
  // Temporal refuses a signal that names no workflow.
  await system.sql('insert into outbox (command) select $1 from generate_series(1, 100)', [wakeOf('')]);
  await system.sql('insert into outbox (command) values ($1)', [wakeOf(crawl.workflowId)]);
  await eventually(async () => (await signalsOf(crawl)).includes('wake'));
  expect(await system.sql("select from outbox where command->>'workflowId' = ''")).toHaveLength(100);
});

test('a job gets one signal for a transaction, and none for a change that cannot end its wait', async () => {
  const { user, crawl } = await waitingCrawl();
  const [{ account_id: accountId }] = await system.sql('select account_id from jobs where id = $1', [
    crawl.id,
  ]);
  await system.store.transact(async (tx) => tx.announce({ type: 'note_allowance', accountId }));
  expect(await signalsOf(crawl)).toEqual([]);

  await system.store.transact(async (tx) => {
    tx.announce({ type: 'account', accountId });
    tx.announce({ type: 'job', job: crawl });
    tx.announce({ type: 'account', accountId });
  });
  await user.post(`/campaigns/${crawl.id}/pause`);
  // A signal that comes during a workflow task enters the history after it.
  await eventually(async () => (await signalsOf(crawl)).includes('pause'));
  expect(await signalsOf(crawl)).toEqual(['wake', 'pause']);
});

test('a transaction does not wait for a crowd of signals, which are sent without a worker', async () => {
  const { crawl } = await waitingCrawl();
  await system.withoutWorker(async () => {
    const crowd = Array.from({ length: 400 }, () => ({ workflowId: `lead-${randomUUID()}` }));
    await system.store.transact(async (tx) => {
      for (const job of [...crowd, crawl]) tx.announce({ type: 'job', job });
    });
    const unsent = await system.store.db.selectFrom('outbox').select('seq').execute();
    expect(unsent.length).toBeGreaterThan(0);
    await eventually(async () => (await system.sql('select from outbox')).length === 0);
  });
  expect(await signalsOf(crawl)).toEqual(['wake']);
});

test('the daily sweep wakes the work that missed a change, and no other', async () => {
  const user = await system.account();
  const [accepts, waits, refuses] = await user.strangers(3);
  const campaign = await user.outreach(
    [accepts, waits, refuses],
    [{ type: 'invite' }, { type: 'message', text: 'Hello' }],
  );
  for (const person of [accepts, waits, refuses]) await campaign.lead(person, 'acceptance');
  const other = await system.account();
  await other.patch('/accounts/main', { paused: true });
  const crawl = await other.crawl({ search: { keywords: 'planner' }, maxProfiles: 1 });
  await other.waitsFor(crawl.id, 'account_paused');
  expect(await wakeMissedWork(system.store, { graceMs: 0 })).toEqual([]);

  // These are changes that nobody announces.
  const isLeadOf = 'person_id in (select id from people where public_id = $1)';
  await user.world.accept({ member: accepts.memberId });
  await system.sql(`update campaign_leads set accepted_at = now() where ${isLeadOf}`, [accepts.publicId]);
  await system.sql("update people set outcome = 'not_interested' where public_id = $1", [refuses.publicId]);
  await system.sql('update accounts set paused = false where paused');

  const woken = await wakeMissedWork(system.store, { graceMs: 0 });
  expect(woken.map(({ reason }) => reason)).toEqual(['acceptance', 'acceptance', 'account_paused']);
  await campaign.lead(accepts, 'completed');
  await campaign.lead(refuses, 'stopped');
  expect((await other.ended(crawl.id)).status).toBe('completed');
});

test('a reply in an imported archive ends a waiting lead at once', async () => {
  const user = await system.account();
  const [friend] = await user.friends(1);
  const campaign = await user.outreach(
    [friend],
    [
      { type: 'wait', duration: '2d' },
      { type: 'message', text: 'Hello' },
    ],
  );
  await campaign.lead(friend, 'delay');
  const [from, to] = [friend, user].map(({ publicId }) => `https://www.linkedin.com/in/${publicId}`);
  await user.post(
    '/imports/messages',
    `CONVERSATION ID,SENDER PROFILE URL,RECIPIENT PROFILE URLS,DATE,CONTENT\n2-abc,${from},${to},${new Date().toISOString()},No thanks`,
  );
  expect(await campaign.lead(friend, 'skipped')).toMatchObject({ reason: 'has_replied' });
});

test('of a queue that missed a change, the daily sweep wakes only the head', async () => {
  const user = await system.account({ pace: ['fast', { caps: { invitationsPerDay: 1 } }] });
  const people = await user.strangers(3);
  const campaign = await user.outreach(people, [{ type: 'invite' }]);
  const storedWaits = async () =>
    (
      await system.sql("select waiting->>'reason' as reason from jobs where campaign_id = $1 order by 1", [
        campaign.id,
      ])
    ).map(({ reason }) => reason);
  await eventually(async () => (await storedWaits()).join() === 'acceptance,daily_cap,queue');
  // A signal that is still on its way would let a lead find the higher cap by itself.
  await system.withoutWorker(async () => {
    await system.sql(
      `update accounts set pace = jsonb_set(pace, '{caps,invitationsPerDay}', '5') where member_id = $1`,
      [user.memberId],
    );
    const woken = await wakeMissedWork(system.store, { graceMs: 0 });
    expect(woken.map(({ reason }) => reason)).toEqual(['daily_cap']);
  });
  for (const person of people) await campaign.lead(person, 'acceptance');
});
