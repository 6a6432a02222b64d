import { expect, test } from 'vitest';
import { eventually, passesSoon } from '../../support/eventually.js';
import { detailsOf, timelineOf } from '../../support/history.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ environment: { ANDANTE_DASHBOARD_URL: 'http://andante.example/' } });

const listed = async (campaign, reason) =>
  (
    await system.temporal.workflow.count(
      `AndanteCampaignId = "${campaign.id}" AND WorkflowType = "outreachLead" AND AndanteWaitingFor = "${reason}"`,
    )
  ).count;

test("a lead's history, details and query tell what was done to it and what comes next", async () => {
  const user = await system.account();
  const [person] = await user.strangers(1);
  const campaign = await user.outreach(
    [person],
    [
      { type: 'visit' },
      { type: 'invite' },
      { type: 'message', text: 'First' },
      { type: 'wait', duration: '2d' },
      { type: 'message', text: 'Second' },
    ],
  );
  await campaign.lead(person, 'acceptance');
  await user.world.accept({ member: person.memberId });
  await user.sync();
  const { workflowId, nextStep, waiting } = await campaign.lead(person, 'delay');
  const timeline = await eventually(async () => {
    const found = timelineOf(await system.history(workflowId));
    return found.at(-1).label.includes('wait 2 days') && found;
  });

  expect(timeline.filter(({ what }) => !['local', 'timer'].includes(what))).toEqual([
    { what: 'visitProfile', label: 'Step 1 of 5: visit their profile' },
    { what: 'countPendingInvitations', label: 'Step 2 of 5: count the pending invitations' },
    { what: 'sendInvitation', label: 'Step 2 of 5: send the invitation' },
    { what: 'sendMessage', label: 'Step 3 of 5: send the message' },
  ]);
  expect(timeline.at(-1).label).toBe(
    `Step 4 of 5: wait 2 days, until ${waiting.until.slice(0, 19).replace('T', ' ')} UTC`,
  );
  expect(timeline.slice(1).filter(({ label }) => !/^Step \d of 5: /.test(label))).toEqual([]);

  expect(await system.temporal.workflow.getHandle(workflowId).query('progress')).toMatchObject({
    nextStep,
    waiting,
  });
  const details = await detailsOf(system.temporal, workflowId);
  for (const words of [
    'Step 4 of 5: wait 2 days',
    '5. message',
    `(http://andante.example/#/campaigns/${campaign.id})`,
  ])
    expect(details).toContain(words);
  await passesSoon(async () =>
    expect(await detailsOf(system.temporal, campaign.workflowId)).toContain(
      '1 invited, 1 accepted, 0 replied',
    ),
  );
});

test('all that waits for approval can be listed, until it is approved', async () => {
  const user = await system.account();
  const campaign = await user.outreach(await user.friends(2), [{ type: 'message', text: 'Hi' }], {
    approval: true,
  });
  await eventually(async () => (await listed(campaign, 'approval')) === 2);
  await user.post('/approvals', { decision: 'approve', campaignId: campaign.id });
  expect((await user.ended(campaign.id)).result).toEqual({ completed: 2 });
  await eventually(async () => (await listed(campaign, 'approval')) === 0);
});
