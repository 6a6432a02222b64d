import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { startApi } from '../../api/server.js';
import { loadConfig } from '../../core/config.js';
import { createLogger } from '../../core/logger.js';
import { openBackend } from '../../core/process/backend.js';
import { upgradeDatabase } from '../../core/process/upgrade-database.js';
import { findMissedWakes } from '../../core/recovery/missed-wakes.js';
import { taskQueueOf } from '../../core/temporal/task-queue.js';
import { sandboxControl } from '../../sandbox/control-client.js';
import { startSandbox } from '../../sandbox/server.js';
import { installSdkRuntime } from '../../worker/sdk-runtime.js';
import { startWorker } from '../../worker/worker.js';
import { client } from './client.js';
import { createMigratedDatabase, query } from './database.js';
import { eventually } from './eventually.js';
import { noteReading } from './last-reading.js';
import { keepMembersApart, nextOwnMember } from './members.js';
import { storeReadyAccount } from './ready-account.js';
import { startReceiver } from './servers.js';
import { startTimeSkipping } from './time-skipping.js';

export const ADMIN_SECRET = 'the-admin-secret-of-tests';
export const WEBHOOK_SECRET = 'the-webhook-secret-of-tests';

/** It is spent in full only by a test that is about to fail. */
const MISSED_WAKE_GRACE_MS = 50_000;

/** A process has one SDK runtime and runs many systems, so each system that is running hears the SDK's logs. */
const logWriters = new Set();
installSdkRuntime(
  createLogger({
    level: 'debug',
    destination: {
      write(line) {
        for (const write of logWriters) write(line);
      },
    },
  }),
);

/** The whole product on real servers, with only LinkedIn simulated. */
async function startSystem({
  skipTime = false,
  environment,
  world,
  timing,
  database,
  expectsErrors,
  hasWorker = true,
  now = Date.now,
  ...skipping
} = {}) {
  const logs = [];
  const write = (line) => {
    logs.push(line);
    if (!expectsErrors && line.includes('"level":"error"')) console.error(line.slice(0, 1200));
  };
  const logger = createLogger({ level: 'debug', destination: { write } });
  logWriters.add(write);
  const taskQueue = randomUUID();
  const time = skipTime
    ? await startTimeSkipping({ ...skipping, taskQueue: taskQueueOf({ ANDANTE_TASK_QUEUE: taskQueue }) })
    : undefined;
  const clock = time?.clock ?? { now };
  const simulated = await startSandbox({ people: 2000, now: clock.now, ...world });
  const settings = {
    DATABASE_URL: environment?.DATABASE_URL ?? (await createMigratedDatabase()),
    TEMPORAL_ADDRESS: time?.address ?? inject('temporalAddress'),
    ANDANTE_TASK_QUEUE: taskQueue,
    ANDANTE_PORT: '0',
    ANDANTE_ENCRYPTION_KEY: 'the-encryption-key-of-tests-0123456789',
    ANDANTE_ADMIN_SECRET: ADMIN_SECRET,
    ANDANTE_SANDBOX_URL: simulated.url,
    ANDANTE_LINKEDIN_URL: simulated.url,
    ANDANTE_ALLOW_NETWORKS: '127.0.0.1',
    ...environment,
  };
  const options = {
    config: loadConfig(settings),
    logger,
    clock,
    timing: { retryDelaysMs: [5, 10], ...timing },
  };
  if (environment?.DATABASE_URL) await upgradeDatabase(options.config.DATABASE_URL);
  const api = await startApi({ ...options, database });
  let worker = hasWorker ? await startWorker(options) : undefined;
  const { store, temporal, close } = await openBackend(options);
  const sandbox = sandboxControl(simulated.url);
  const admin = client(api.url, ADMIN_SECRET);
  let nextMember = 0;

  /** Visible members, far from those who own the tests' accounts. */
  const people = async (count, start = 1000) =>
    (await sandbox.people({ start, count: count * 2 + 10 })).filter(({ hidden }) => !hidden).slice(0, count);

  async function tenant({ sandbox: isSandbox = true, name = 'Tests' } = {}) {
    return client(api.url, (await admin.post('/admin/tenants', { name, sandbox: isSandbox })).apiKey);
  }

  /** An account of a member of its own, so that its faults and its request log are its own too. */
  async function account({
    of,
    userId = 'main',
    pace = 'fast',
    member: chosenMember,
    inbox = 'paused',
    history,
    behaviour,
    salesNavigator,
    connect,
    ...session
  } = {}) {
    const member = chosenMember ?? nextOwnMember() ?? nextMember++;
    const user = (of ?? (await tenant())).as(userId);
    const { cookies, memberId, publicId } = await sandbox.signIn({ member, salesNavigator });
    await sandbox.behave({ viewer: memberId, acceptPercent: 0, replyPercent: 0, ...behaviour });
    if (history) await sandbox.fillInbox({ viewer: memberId, ...history });
    const paces = [pace].flat();
    // The inbox is paused unless a test wants it, so that every later request is the test's own doing.
    const isPlain = inbox === 'paused' && chosenMember === undefined && !history && !connect;
    if (isPlain && Object.keys(session).length === 0) {
      const person = await sandbox.person({ id: memberId });
      await storeReadyAccount(store, { key: user.key, userId, person, cookies, paces });
    } else {
      await (connect ? connect(cookies) : user.post('/session', { cookies, ...session }));
      await eventually(async () => (await user.get('/inbox')).inbox.polledAt);
      if (inbox === 'paused') await user.post('/inbox/pause');
      for (const change of paces) await user.patch(`/accounts/${userId}`, { pace: change });
    }
    const freshCookies = async () => (await sandbox.signIn({ member })).cookies;
    const around = (command) => async (fields) =>
      noteReading(`sandbox ${command}`, await sandbox[command]({ viewer: memberId, ...fields }));
    return {
      ...user,
      memberId,
      publicId,
      userId,
      world: Object.fromEntries(
        [
          'behave',
          'message',
          'editMessage',
          'see',
          'invite',
          'accept',
          'notify',
          'threads',
          'writes',
          'startThread',
          'withdraw',
          'connect',
        ].map((name) => [name, around(name)]),
      ),
      sync: async (options) => user.ended((await user.post('/sync', options)).jobId),
      events: async (event) => (await user.all(`/events?event=${event}`, 'events')).map(({ data }) => data),
      friends: async (count) =>
        Promise.all(
          (await sandbox.person({ id: memberId })).connections
            .slice(0, count + 10)
            .map((id) => sandbox.person({ id })),
        ).then((all) => all.filter(({ hidden }) => !hidden).slice(0, count)),
      async strangers(count) {
        const { connections } = await sandbox.person({ id: memberId });
        return (await people(count + connections.length))
          .filter((one) => !connections.includes(one.memberId))
          .slice(0, count);
      },
      requests: (operation) => around('requests')({ operation }),
      fault: (fault) => sandbox.addFault({ viewer: memberId, ...fault }),
      clearFaults: () => sandbox.clearFaults({ viewer: memberId }),
      signOut: (how) => sandbox.signOut({ memberId, how }),
      cookies: freshCookies,
      renew: async () => user.post('/session', { cookies: await freshCookies() }),
      crawl: async (fields) =>
        (await user.post('/campaigns', { type: 'crawl', name: 'Crawl', ...fields })).campaign,
      async outreach(people, steps, fields) {
        const { list } = await user.post(
          '/lists',
          typeof people === 'string'
            ? people
            : people.map((one) => `https://www.linkedin.com/in/${one.publicId}`).join('\n'),
        );
        const { campaign } = await user.post('/campaigns', {
          type: 'outreach',
          name: 'Outreach',
          listId: list.id,
          steps,
          ...fields,
        });
        const leads = () => user.all(`/campaigns/${campaign.id}/leads`, 'leads');
        /** The lead of a person, once it has this status or waits for this reason. */
        const lead = (person, state) =>
          eventually(async () =>
            (await leads()).find(
              ({ publicId, status, waiting }) =>
                publicId === person.publicId && [status, waiting?.reason].includes(state),
            ),
          );
        return { ...campaign, leads, lead, path: `/campaigns/${campaign.id}` };
      },
      async listen(events, respond) {
        const receiver = await startReceiver(respond);
        const { webhook } = await user.post('/webhooks', {
          url: receiver.url,
          events,
          secret: WEBHOOK_SECRET,
        });
        return { ...receiver, id: webhook.id };
      },
    };
  }

  return {
    url: api.url,
    settings,
    admin,
    sandbox,
    store,
    temporal,
    logs,
    clock,
    sleep: time?.sleep,
    tenant,
    account,
    sql: (text, values) => query(settings.DATABASE_URL, text, values),
    history: (workflowId, runId) => temporal.workflow.getHandle(workflowId, runId).fetchHistory(),
    people,
    async anotherApi() {
      const other = await startApi({ ...options, database });
      onTestFinished(other.stop);
      return other;
    },
    async anotherWorker() {
      onTestFinished((await startWorker(options)).stop);
    },
    async withoutWorker(work) {
      await worker.stop();
      try {
        return await work();
      } finally {
        worker = await startWorker(options);
      }
    },
    async stop() {
      // Only a worker can act on the signals that are still on their way.
      const missed = worker
        ? await findMissedWakes(store, { graceMs: MISSED_WAKE_GRACE_MS }).catch((error) => error)
        : [];
      await Promise.all([api.stop(), worker?.stop()]);
      await Promise.all([close(), simulated.stop()]);
      await time?.stop();
      logWriters.delete(write);
      expect(missed, 'The daily sweep found work that had missed a change').toEqual([]);
    },
  };
}

/** One system for all the tests of a file. */
export function sharedSystem(options) {
  const system = {};
  keepMembersApart();
  beforeAll(async () => void Object.assign(system, await startSystem(options)));
  afterAll(() => system.stop?.());
  return system;
}

/** A system for one test, as time skipping needs. */
export async function ownSystem(options) {
  const system = await startSystem(options);
  onTestFinished(system.stop);
  return system;
}

/** A history with its payloads readable, as anyone with access to Temporal sees it. */
export function historyText(history) {
  const readable = (value) => {
    if (value instanceof Uint8Array) return Buffer.from(value).toString();
    return typeof value === 'object' && value !== null ? Object.values(value).map(readable).join(' ') : value;
  };
  return readable(history);
}
