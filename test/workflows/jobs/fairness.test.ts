import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../../clients/cli/stack/ports.js';
import { startTemporalServer } from '../../../clients/cli/stack/temporal-server.js';
import { taskQueueOf } from '../../../core/temporal/task-queue.js';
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
  // The workflows of the two inboxes are waiting already.
  let backlog = 2;
  const names = new Map();
  async function addToBacklog(name, starting) {
    names.set((await starting).workflowId, name);
    backlog++;
    await eventually(async () => {
      const request = { ...queue, taskQueueType: WORKFLOW_TASKS, reportStats: true };
      const { stats } = await workflowService.describeTaskQueue(request);
      return Number(stats?.approximateBacklogCount) >= backlog;
    });
  }

  for (let count = 0; count < 5; count++) await addToBacklog('busy crawl', busy.crawl(SEARCH));
  await addToBacklog('quiet crawl', quiet.crawl(SEARCH));
  await addToBacklog('outreach', busy.outreach(await busy.strangers(1), [INVITE]));

  // The test takes the tasks in a worker's place, one at a time.
  const order = [];
  while (order.length < backlog) {
    const { workflowExecution } = await workflowService.pollWorkflowTaskQueue(queue);
    order.push(names.get(workflowExecution.workflowId) ?? 'inbox');
  }
  expect(order[0]).toBe('outreach');
  expect(order.filter((name) => name.endsWith('crawl')).slice(0, 2)).toContain('quiet crawl');
});
