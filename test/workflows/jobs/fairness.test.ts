import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../../clients/cli/stack/ports.js';
import { startTemporalServer } from '../../../clients/cli/stack/temporal-server.js';
import { taskQueueOf } from '../../../core/temporal/task-queue.js';
import { MINUTE } from '../../../core/time.js';
import { temporaryDir } from '../../support/command.js';
import { eventually } from '../../support/eventually.js';
import { INVITE } from '../../support/steps.js';
import { ownSystem } from '../../support/system.js';

const WORKFLOW_TASKS = 1;
const SEARCH = { search: { keywords: 'engineer' } };

/** Temporal orders each partition of a queue by itself, and picks a partition at random. With one partition the order is exact. */
async function systemWithOnePartition() {
  const server = await startTemporalServer({
    dataDir: temporaryDir(),
    port: await freePort(),
    uiPort: await freePort(),
    namespace: 'default',
    dynamicConfig: { 'matching.numTaskqueueReadPartitions': 1, 'matching.numTaskqueueWritePartitions': 1 },
  });
  onTestFinished(() => server.stop());
  return ownSystem({ hasWorker: false, environment: { TEMPORAL_ADDRESS: server.address } });
}

test("in a backlog, outreach goes before crawls, and a tenant's crawl does not wait for all of another's", async () => {
  const system = await systemWithOnePartition();
  const { workflowService } = system.temporal;
  const queue = { namespace: 'default', taskQueue: { name: taskQueueOf(system.settings) } };
  const busy = await system.account();
  const quiet = await system.account();
  for (let count = 0; count < 5; count++) await busy.crawl(SEARCH);
  const quietCrawl = await quiet.crawl(SEARCH);
  const outreach = await busy.outreach(await busy.strangers(1), [INVITE]);
  const jobs = await system.sql('select id from jobs');
  await eventually(async () => {
    const request = { ...queue, taskQueueType: WORKFLOW_TASKS, includeTaskQueueStatus: true };
    const { taskQueueStatus } = await workflowService.describeTaskQueue(request);
    return Number(taskQueueStatus.backlogCountHint) >= jobs.length;
  });

  // The test takes the tasks in a worker's place, one at a time.
  const order = [];
  while (order.length < jobs.length) {
    const task = await system.temporal.withDeadline(Date.now() + MINUTE, () =>
      workflowService.pollWorkflowTaskQueue(queue),
    );
    order.push(task.workflowExecution.workflowId);
  }
  expect(order[0]).toBe(outreach.workflowId);
  expect(order.filter((id) => id.startsWith('crawl')).slice(0, 2)).toContain(quietCrawl.workflowId);
});
