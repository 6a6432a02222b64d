import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { bundleWorkflowCode, DefaultLogger, NativeConnection, Worker } from '@temporalio/worker';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createActivities } from '../../../clients/temporal/index.js';
import { eventually } from '../../support/eventually.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem({ expectsErrors: true });
const taskQueue = randomUUID();
const workers = [];
let connection: NativeConnection;

/** Returns a function that stops the worker. */
async function startWorker(options) {
  // Heartbeats carry progress and cancellations, and the SDK would hold each back for most of the heartbeat timeout.
  const worker = await Worker.create({ connection, maxHeartbeatThrottleInterval: '1 second', ...options });
  const running = worker.run();
  const stop = async () => {
    if (worker.getState() === 'RUNNING') worker.shutdown();
    await running;
  };
  workers.push(stop);
  return stop;
}

beforeAll(async () => {
  connection = await NativeConnection.connect({ address: system.settings.TEMPORAL_ADDRESS });
  const workflowBundle = await bundleWorkflowCode({
    workflowsPath: fileURLToPath(new URL('workflows.ts', import.meta.url)),
    logger: new DefaultLogger('ERROR'),
  });
  await startWorker({ taskQueue, workflowBundle });
});
afterAll(async () => {
  await Promise.all(workers.map((stop) => stop()));
  await connection.close();
});

/** A user's worker with Andante's activities, and a way to run one of them from a workflow. */
async function workerOf(user, client) {
  const activityQueue = randomUUID();
  const start = () =>
    startWorker({
      taskQueue: activityQueue,
      activities: createActivities({ url: system.url, key: user.key, ...client }),
    });
  const begin = (name, ...args) =>
    system.temporal.workflow.start('callAndante', {
      workflowId: randomUUID(),
      taskQueue,
      args: [activityQueue, name, args],
    });
  return { stop: await start(), start, begin, run: async (...call) => (await begin(...call)).result() };
}

/** Andante takes every POST, and the first two responses are lost. */
function losingResponses() {
  let posts = 0;
  return async (url, request) => {
    const response = await fetch(url, request);
    if (request.method === 'POST' && ++posts <= 2) throw new Error('Lost');
    return response;
  };
}

const failureOf = (promise) => promise.catch((error) => error.cause.cause);
const campaignsOf = async (user) => (await user.get('/campaigns')).campaigns;

async function waitingCrawl(options) {
  const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 1 } }] });
  const worker = await workerOf(user);
  const [seed] = await user.strangers(1);
  const handle = await worker.begin(
    'runCrawl',
    { name: 'Slow', seeds: [seed.memberId], maxProfiles: 2 },
    options,
  );
  const { id } = await eventually(async () => (await campaignsOf(user))[0]);
  await eventually(async () =>
    historyText((await handle.describe()).raw.pendingActivities).includes('daily_cap'),
  );
  return { user, worker, handle, id };
}

describe.concurrent("Andante's activities in a user's worker", () => {
  test('start a crawl once however often they are retried, return its list, and keep the key out of the history', async () => {
    const user = await system.account();
    const { begin } = await workerOf(user, { fetch: losingResponses() });
    const [seed] = await user.strangers(1);
    const handle = await begin('runCrawl', { name: 'Once', seeds: [seed.memberId], maxProfiles: 1 });
    const result = await handle.result();
    expect(await campaignsOf(user)).toMatchObject([{ id: result.jobId }]);
    expect(result).toMatchObject({ visited: 1, status: 'complete' });
    expect((await user.get(`/lists/${result.listId}/leads`)).leads).toMatchObject([
      { memberId: seed.memberId },
    ]);
    const history = await handle.fetchHistory();
    expect(history.events.map((event) => event.activityTaskStartedEventAttributes?.attempt)).toContain(3);
    expect(historyText(history)).not.toContain(user.key);
  });

  test('send once, again for another workflow, and not again under the same own key', async () => {
    const user = await system.account();
    const { run } = await workerOf(user, { fetch: losingResponses() });
    const [friend] = await user.friends(1);
    const message = { profileUrn: friend.memberId, message: 'Hello' };
    expect(await run('runMessage', message)).toEqual({
      jobId: expect.any(String),
      status: 'completed',
      conversationId: expect.any(String),
    });
    expect(await user.world.writes()).toHaveLength(1);
    const { jobId } = await run('runMessage', message, { idempotencyKey: 'deal-7' });
    expect(await run('startMessage', message, { idempotencyKey: 'deal-7' })).toEqual({ jobId });
    expect(await user.world.writes()).toHaveLength(2);
  });

  test('start a draft by its id once', async () => {
    const user = await system.account();
    const { run } = await workerOf(user, { fetch: losingResponses() });
    const draft = await user.outreach(await user.friends(1), [{ type: 'message', text: 'Hi' }], {
      draft: true,
    });
    expect(await run('runOutreach', { draftId: draft.id })).toEqual({
      jobId: draft.id,
      leads: { completed: 1 },
    });
  });

  test("fail at once with Andante's code for a bad request, a failed job and a refused send", async () => {
    const user = await system.account();
    const { run } = await workerOf(user);
    expect(await failureOf(run('runCrawl', { name: 'Wrong', maxProfiles: -1 }))).toMatchObject({
      type: 'invalid_request',
      nonRetryable: true,
      message: expect.stringContaining('maxProfiles'),
    });
    const [stranger] = await user.strangers(1);
    for (const [name, input] of [
      ['runDossier', { company: 'no-such-company' }],
      ['runMessage', { profileUrn: stranger.memberId, message: 'Hello' }],
    ]) {
      const { type, nonRetryable, details } = await failureOf(run(name, input));
      const { job } = await user.get(`/jobs/${details[0].jobId}`);
      expect([type, nonRetryable]).toEqual([job.error.code, true]);
    }
    expect(() => createActivities({ url: system.url })).toThrow('`key`');
  });

  test("cancel the job with the wait if asked to, but not with the worker's shutdown", async () => {
    const { user, worker, handle, id } = await waitingCrawl({ cancelJob: true });
    await worker.stop();
    expect((await user.progress(id)).status).toBe('running');
    await worker.start();
    await eventually(async () => {
      const [pending] = (await handle.describe()).raw.pendingActivities;
      return pending.attempt > 1 && pending.lastStartedTime;
    });
    await handle.cancel();
    await expect(handle.result()).rejects.toThrow('cancelled');
    expect(await campaignsOf(user)).toMatchObject([{ id, status: 'cancelled' }]);
  });

  test('otherwise leave the job running, for another workflow to wait for or cancel', async () => {
    const { user, worker, handle, id: jobId } = await waitingCrawl();
    await handle.cancel();
    await expect(handle.result()).rejects.toThrow('cancelled');
    expect((await user.progress(jobId)).status).toBe('running');
    const waiting = failureOf(worker.run('waitForJob', { jobId }));
    await worker.run('cancelJob', { jobId });
    expect(await waiting).toMatchObject({ type: 'cancelled', nonRetryable: true });
  });
});
