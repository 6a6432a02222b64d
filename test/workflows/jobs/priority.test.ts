import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const keysOf = ({ priorityKey, fairnessKey }) => ({ priorityKey, fairnessKey });

/** The keys of a run and of each activity in its history. */
async function keysIn(workflowId) {
  const { events } = await system.history(workflowId);
  return events
    .flatMap(
      (event) =>
        event.workflowExecutionStartedEventAttributes ?? event.activityTaskScheduledEventAttributes ?? [],
    )
    .map(({ priority }) => priority && keysOf(priority));
}

async function jobOf(user, kind) {
  const [job] = await system.sql(
    'select jobs.* from jobs join accounts on accounts.id = account_id where member_id = $1 and kind = $2',
    [user.memberId, kind],
  );
  return job;
}

test("workflows, children, activities and schedules carry their priority, and the tenant's id as their fairness key", async () => {
  const user = await system.account();
  const [one, other, third] = await user.strangers(3);
  await user.listen(['action_visit_completed']);
  await user.get(`/profile/${one.publicId}`);
  await user.ended((await user.outreach([other], [{ type: 'visit' }])).id);
  await user.ended((await user.crawl({ seeds: [third.publicId], maxDepth: 0 })).id);
  const { tenant_id: fairnessKey, workflow_id: inbox } = await jobOf(user, 'inbox');

  for (const [kind, priorityKey] of Object.entries({ profile: 1, lead: 3, crawl: 5 })) {
    const keys = { priorityKey, fairnessKey };
    expect(await keysIn((await jobOf(user, kind)).workflow_id), kind).toEqual([keys, keys]);
  }
  expect((await keysIn(inbox))[0]).toEqual({ priorityKey: 5, fairnessKey });
  const [delivery] = await system.sql('select id from deliveries');
  expect((await keysIn(`webhook-${delivery.id}`))[0]).toEqual({ priorityKey: 3, fairnessKey });

  const { jobId } = await user.post('/dossiers', {
    company: 'amberline-studio',
    maxSearchPages: 1,
    maxLeaders: 0,
  });
  await user.ended(jobId);
  const { schedule } = await user.post(`/dossiers/${jobId}/schedule`, { every: '1w' });
  const handle = system.temporal.schedule.getHandle(schedule.scheduleId);
  const { action } = await handle.describe();
  await user.delete(`/dossier-schedules/${schedule.id}`);
  expect(keysOf(action.priority)).toEqual({ priorityKey: 5, fairnessKey });
});

test('a run that continues as new keeps its keys', async () => {
  const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 28 } }] });
  const seeds = (await user.strangers(30)).map(({ publicId }) => publicId);
  const { workflowId } = await user.crawl({ seeds, maxDepth: 0 });
  await eventually(
    async () =>
      (await system.history(workflowId)).events[0].workflowExecutionStartedEventAttributes
        .continuedExecutionRunId,
  );
  expect((await keysIn(workflowId))[0]).toEqual({
    priorityKey: 5,
    fairnessKey: (await jobOf(user, 'crawl')).tenant_id,
  });
});
