import { expect, test } from 'vitest';
import { isBehind } from '../../../core/inbox/inbox-state.js';
import { findLead, findLeadsOf } from '../../../core/outreach/store/leads.js';
import { runnerOf } from '../../support/runner.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ hasWorker: false });

/** Starts a campaign, and opens the first of its leads as that lead's workflow would. */
async function openedLead(user, people, steps, fields) {
  const { activities } = runnerOf(system);
  const campaign = await user.outreach(people, steps, fields);
  const { unstarted } = (await activities.admitLeads({ jobId: campaign.id })).result;
  const [{ jobId }] = unstarted;
  const { sequence, state } = (await activities.openLead({ jobId })).result;
  const at = { version: sequence.version, stepId: state.stepId };
  const call = (name, input) => activities[name]({ jobId, at, ...input });

  async function write(type, activity) {
    await call('readLeadProfile');
    const { id: actionId } = (await call('draftAction', { type, ofStep: true })).result;
    expect(await call(activity, { actionId })).toMatchObject({ result: { status: 'completed' } });
    await call('moveLead', { to: null });
    at.stepId = null;
  }

  async function sync() {
    const job = { jobId: (await user.post('/sync')).jobId };
    let inbox = (await activities.pollInbox(job)).result;
    while (isBehind(inbox)) {
      const read = inbox.hasUnlistedThreads
        ? 'listConversations'
        : inbox.hasChangedThreads
          ? 'readNewMessages'
          : 'readOlderMessages';
      inbox = (await activities[read](job)).result;
    }
  }
  return { campaign, jobId, call, write, sync };
}

test('a reply that comes after the last step, and before the lead ends, counts', async () => {
  const user = await system.account();
  const [friend] = await user.friends(1);
  const { campaign, call, write, sync } = await openedLead(
    user,
    [friend],
    [{ type: 'message', text: 'Hello' }],
  );
  await write('send', 'sendMessage');
  await user.world.message({ member: friend.memberId, text: 'Tell me more' });
  await sync();
  expect(await user.events('lead_replied')).toHaveLength(1);

  await call('finishLead', { ending: { status: 'completed' } });
  expect(await campaign.leads()).toMatchObject([{ status: 'replied' }]);
});

test('an acceptance that comes just before a lead gives up lets it go on', async () => {
  const user = await system.account();
  const [stranger] = await user.strangers(1);
  const { campaign, call, write, sync } = await openedLead(user, [stranger], [{ type: 'invite' }]);
  await write('connect', 'sendInvitation');
  await user.world.accept({ member: stranger.memberId });
  await sync();

  expect(await call('finishLead', { ending: { status: 'not_accepted' } })).toMatchObject({ kind: 'stale' });
  expect(await campaign.leads()).toMatchObject([{ status: 'active' }]);
});

test("a lead with its sender's own invitation pending does not move to another sender when that one is deleted", async () => {
  const user = await system.account();
  await system.account({ of: user, userId: 'other' });
  const [stranger] = await user.strangers(1);
  await user.world.invite({ member: stranger.memberId, fromOwner: true });
  const steps = [{ type: 'invite' }, { type: 'message', text: 'Hello' }];
  const { campaign, call } = await openedLead(user, [stranger], steps);
  await call('readLeadProfile');
  const { id: actionId } = (await call('draftAction', { type: 'connect', ofStep: true })).result;
  await call('sendInvitation', { actionId });
  expect(await call('readLead')).toMatchObject({ result: { invitation: 'found' } });

  await user.patch(campaign.path, { senders: ['main', 'other'] });
  await user.delete('/accounts/main');
  const { leads } = await user.as('other').get(`${campaign.path}/leads`);
  expect(leads).toMatchObject([{ status: 'stopped', reason: 'sender_deleted' }]);
});

test('of two leads for one person, the same one counts everywhere, and it is the one that goes on', async () => {
  const user = await system.account();
  const { campaign } = await openedLead(user, await user.strangers(2), [{ type: 'invite' }]);
  const [older, newer] = await system.sql(
    'select * from campaign_leads where campaign_id = $1 order by seq',
    [campaign.id],
  );
  const personId = older.person_id;
  async function counted() {
    const one = await findLead(system.store.db, { campaignId: campaign.id, personId });
    const many = await findLeadsOf(system.store.db, campaign.id, [personId]);
    return [one.id, many.get(personId).id];
  }

  // This is what a merge does to them.
  await system.sql('update campaign_leads set person_id = $1 where id = $2', [personId, newer.id]);
  expect.soft(await counted()).toEqual([older.id, older.id]);

  await system.sql(`update jobs set status = 'paused' where id = $1`, [newer.job_id]);
  expect.soft(await counted()).toEqual([newer.id, newer.id]);
  const { activities } = runnerOf(system);
  expect((await activities.openLead({ jobId: older.job_id })).result.stop).toMatchObject({
    reason: 'duplicate',
  });
});
