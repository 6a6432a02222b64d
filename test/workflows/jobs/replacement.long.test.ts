import { expect, test } from 'vitest';
import { GENERATION, taskQueueOf } from '../../../core/temporal/task-queue.js';
import { eventually } from '../../support/eventually.js';
import { ownSystem } from '../../support/system.js';

const ACCOUNTS = 20;
const JOBS_EACH = 100;

test('thousands of older runs are replaced once each, and a pause works meanwhile', async () => {
  const system = await ownSystem();
  const olderQueue = taskQueueOf(system.settings, GENERATION - 1);
  const handleOf = ({ workflowId }) => system.temporal.workflow.getHandle(workflowId);
  const countOn = async (taskQueue, status) =>
    (await system.temporal.workflow.count(`TaskQueue = "${taskQueue}" AND ExecutionStatus = "${status}"`))
      .count;
  const users = [];
  for (let count = 0; count < ACCOUNTS; count++) {
    const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 0 } }] });
    await user.send('GET', `/profile/${(await user.strangers(1))[0].publicId}`);
    users.push(user);
  }

  const jobs = await system.withoutWorker(async () => {
    const copies = await system.sql(
      `insert into jobs (id, workflow_id, tenant_id, account_id, kind, status, input, emits_end_event, total, status_changed_at, created_at)
        select copy, 'profile-' || copy, tenant_id, account_id, kind, status, input, emits_end_event, total, status_changed_at, created_at
        from (select *, gen_random_uuid() as copy from jobs, generate_series(1, $1) where kind = 'profile' order by seq) originals
        returning id, workflow_id as "workflowId"`,
      [JOBS_EACH],
    );
    for (let from = 0; from < copies.length; from += 20)
      await Promise.all(
        copies
          .slice(from, from + 20)
          .map(({ workflowId }) =>
            system.temporal.workflow.start('older', { workflowId, taskQueue: olderQueue }),
          ),
      );
    return copies;
  });
  const startedAt = Date.now();
  expect(jobs).toHaveLength(ACCOUNTS * JOBS_EACH);

  // The sweep overtakes these signals, so some reach an older run, some a newer one, and some come just between the two.
  const signalled = [];
  const last = jobs.at(-1);
  await users.at(-1).post(`/jobs/${last.id}/pause`);
  expect((await handleOf(last).describe()).taskQueue).toBe(olderQueue);
  for (let index = 30; index < jobs.length - 1; index += 20) {
    await eventually(async () => (await handleOf(jobs[index - 8]).describe()).taskQueue !== olderQueue);
    await handleOf(jobs[index]).signal('pause');
    signalled.push(jobs[index]);
  }
  await eventually(async () => (await countOn(olderQueue, 'Terminated')) === jobs.length);
  console.log(`Replaced ${jobs.length} runs in ${Math.round((Date.now() - startedAt) / 1000)} s.`);

  const idsWhere = async (condition) =>
    (await system.sql(`select id from jobs where kind = 'profile' and ${condition}`)).map(({ id }) => id);
  await eventually(async () => (await idsWhere("status = 'running' and waiting is null")).length === 0);
  await eventually(async () => (await idsWhere("status = 'paused'")).length > signalled.length);
  expect(new Set(await idsWhere("status <> 'running'"))).toEqual(
    new Set([...signalled, last].map(({ id }) => id)),
  );
  expect(await countOn(taskQueueOf(system.settings), 'Terminated')).toBe(0);
});
