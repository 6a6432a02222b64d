import { describe, expect, test } from 'vitest';
import { startApi } from '../../../api/server.js';
import { loadConfig } from '../../../core/config.js';
import { createLogger } from '../../../core/logger.js';
import { migrate } from '../../../core/store/migrate.js';
import { GENERATION, taskQueueOf } from '../../../core/temporal/task-queue.js';
import { startWorker } from '../../../worker/worker.js';
import { createMigratedDatabase, query } from '../../support/database.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { message } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ expectsErrors: true });

const handleOf = ({ workflowId }) => system.temporal.workflow.getHandle(workflowId);
const olderQueue = () => taskQueueOf(system.settings, GENERATION - 1);
const hasState = (work, state) =>
  eventually(async () => (await handleOf(work).describe()).status.name === state);
const isReplaced = (work) =>
  eventually(async () => (await handleOf(work).describe()).taskQueue !== olderQueue());

/** Puts a run in the workflow's place that no worker can carry out. */
const putInPlaceOf = ({ workflowId }, taskQueue) =>
  system.temporal.workflow.start('unknownToThisCode', {
    workflowId,
    taskQueue,
    workflowIdConflictPolicy: 'TERMINATE_EXISTING',
  });

async function crawlAtCap() {
  const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 1 } }] });
  const [seed] = await user.strangers(1);
  const crawl = await user.crawl({ seeds: [seed.publicId], maxProfiles: 2 });
  await user.waitsFor(crawl.id, 'daily_cap');
  const liftCap = () => user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 10 } } });
  return { ...crawl, user, liftCap };
}

describe('a run that older workflow code began', () => {
  test('is replaced once by two workers, after what was asked of it is stored', async () => {
    const all = await Promise.all(Array.from({ length: 6 }, crawlAtCap));
    const [plain, paused, resumed, cancelled, terminated, ended] = all;
    await resumed.user.post(`/campaigns/${resumed.id}/pause`);
    const user = await system.account({ pace: ['fast', { caps: { messagesPerDay: 0 } }] });
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('Never')]);
    const lead = await campaign.lead(person, 'daily_cap');

    const { secondWorker } = await system.withoutWorker(async () => {
      await Promise.all([...all, campaign, lead].map((work) => putInPlaceOf(work, olderQueue())));
      await handleOf(paused).signal('pause');
      await handleOf(campaign).signal('pause');
      await handleOf(resumed).signal('resume');
      await handleOf(cancelled).cancel();
      await handleOf(terminated).terminate();
      await ended.user.post(`/campaigns/${ended.id}/cancel`);
      await Promise.all(all.map(({ liftCap }) => liftCap()));
      await user.patch('/accounts/main', { pace: { caps: { messagesPerDay: 1 } } });
      // It is not awaited here, so that it starts at the same moment as the first.
      return { secondWorker: system.anotherWorker() };
    });
    await secondWorker;

    for (const work of [plain, resumed, cancelled, ended]) await hasState(work, 'COMPLETED');
    await terminated.user.ended(terminated.id);
    await isReplaced(paused);
    await campaign.lead(person, 'paused');
    const outcomeOf = async ({ user, id }) => [
      (await user.progress(id)).status,
      (await user.requests('profile')).length,
    ];
    expect(await Promise.all(all.map(outcomeOf))).toEqual([
      ['completed', 2],
      ['paused', 1],
      ['completed', 2],
      ['cancelled', 1],
      ['cancelled', 1],
      ['cancelled', 1],
    ]);
    expect(await user.world.writes()).toEqual([]);
    expect((await handleOf(terminated).describe()).status.name).toBe('TERMINATED');
    // The run that the test took away, the older one, and one replacement.
    for (const { workflowId } of [paused, campaign, lead])
      await passesSoon(async () =>
        expect((await system.temporal.workflow.count(`WorkflowId = "${workflowId}"`)).count).toBe(3),
      );
  });

  test("of a delivery or a schedule moves too, and keeps the delivery's wait and the schedule's pause", async () => {
    const user = await system.account();
    const receiver = await user.listen(['job_completed'], () => ({
      status: 503,
      headers: { 'retry-after': '600' },
    }));
    const { jobId } = await user.post('/dossiers', {
      company: 'foxglove-systems',
      maxSearchPages: 1,
      maxLeaders: 0,
      maxJobs: 1,
    });
    const { id } = await eventually(async () =>
      (await user.get('/webhooks/deliveries')).deliveries.find(({ attempts }) => attempts > 0),
    );
    const delivery = { workflowId: `webhook-${id}` };
    const { scheduleId } = (await user.post(`/dossiers/${jobId}/schedule`, { every: '30d' })).schedule;
    const schedule = system.temporal.schedule.getHandle(scheduleId);
    const { taskQueue } = (await schedule.describe()).action;

    await system.withoutWorker(async () => {
      await putInPlaceOf(delivery, olderQueue());
      await schedule.update((was) => ({ ...was, action: { ...was.action, taskQueue: olderQueue() } }));
      await schedule.trigger('SKIP');
      await eventually(async () => (await schedule.describe()).info.runningActions.length > 0);
      await schedule.pause();
    });

    // The run that it started into the older queue is not lost.
    await eventually(async () => (await user.get('/dossiers')).dossiers.length === 2);
    await eventually(async () => (await schedule.describe()).action.taskQueue === taskQueue);
    expect((await schedule.describe()).state.paused).toBe(true);
    await isReplaced(delivery);
    await eventually(async () =>
      (await system.history(delivery.workflowId)).events.some((event) => event.timerStartedEventAttributes),
    );
    expect(receiver.requests.filter(({ body }) => body.data.jobId === jobId)).toHaveLength(1);

    await eventually(
      async () => (await system.sql('select from schedules where pause_reason is not null')).length > 0,
    );
    await schedule.delete();
    expect((await eventually(() => schedule.describe().catch(() => undefined))).state.paused).toBe(true);
  });
});

test('a run that newer workflow code began is left to its own workers', async () => {
  const [newer, older] = [await crawlAtCap(), await crawlAtCap()];
  const { firstExecutionRunId } = await putInPlaceOf(newer, taskQueueOf(system.settings, GENERATION + 1));
  await putInPlaceOf(older, olderQueue());
  // The round comes to the jobs in the order in which they were made.
  await isReplaced(older);
  expect((await handleOf(newer).describe()).runId).toBe(firstExecutionRunId);
});

describe.concurrent('a workflow whose tasks keep failing', () => {
  test('is replaced, and its job goes on', async () => {
    const crawl = await crawlAtCap();
    await putInPlaceOf(crawl, (await handleOf(crawl).describe()).taskQueue);
    await crawl.liftCap();
    expect((await crawl.user.ended(crawl.id)).progress).toMatchObject({ status: 'completed', done: 2 });
  });

  test('is reported if its replacement fails too, until the cause is gone', async () => {
    const { id, user, liftCap } = await crawlAtCap();
    const setInput = (input) =>
      system.sql('update jobs set input = $2 where id = $1', [id, JSON.stringify(input)]);
    const [{ input }] = await system.sql('select input from jobs where id = $1', [id]);
    await setInput(null);
    await liftCap();
    await user.waitsFor(id, 'workflow_failing');
    expect((await user.get('/attention')).items).toMatchObject([{ kind: 'workflow_failing', count: 1 }]);
    await setInput(input);
    expect((await user.ended(id)).status).toBe('completed');
    expect((await user.get('/attention')).items).toEqual([]);
  });

  test('a database that a newer release has migrated stops the API and the worker, and no process starts on it', async () => {
    const url = await createMigratedDatabase();
    const config = loadConfig({
      ...system.settings,
      DATABASE_URL: url,
      ANDANTE_TASK_QUEUE: `${olderQueue()}-own`,
    });
    const options = { config, logger: createLogger({ level: 'silent' }) };
    const [api, worker] = await Promise.all([startApi(options), startWorker(options)]);
    worker.finished.catch(() => {});
    await query(url, "insert into kysely_migration values ('9999-later', '2099-01-01')");
    await expect(migrate(config.DATABASE_URL)).rejects.toThrow('newer release');
    await expect(startWorker(options)).rejects.toThrow('newer release');
    await expect(worker.finished).rejects.toThrow('newer release');
    expect((await api.died).message).toContain('newer release');
    await api.stop();
  });
});
