import { expect, test } from 'vitest';
import { loadConfig } from '../../../core/config.js';
import { createLogger } from '../../../core/logger.js';
import { openBackend } from '../../../core/process/backend.js';
import { Recovery } from '../../../worker/recovery.js';
import { eventually } from '../../support/eventually.js';
import { message, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const exactly = (number) => ({ min: number, max: number });
const breaksAfter = (actions) => ({
  shortAfterActions: exactly(actions),
  shortMinutes: exactly(10),
  longAfterHours: exactly(2),
  longMinutes: exactly(60),
});

/** The latest run, once it sleeps on a timer for this reason. */
const runAsleep = (workflowId, reason) =>
  eventually(async () => {
    const { events } = await system.history(workflowId);
    const summary = Buffer.from(events.at(-1).userMetadata?.summary?.data ?? []).toString();
    return events.at(-1).timerStartedEventAttributes && reason.test(summary) && events;
  });
const isFirstRun = ([first]) => !first.workflowExecutionStartedEventAttributes.continuedExecutionRunId;

test('a crawl sheds its history before a break, and keeps the break and its place', async () => {
  const user = await system.account({ pace: ['fast', { breaks: breaksAfter(25) }] });
  const campaign = await user.crawl({ search: { keywords: 'engineer' }, maxProfiles: 28 });
  await user.waitsFor(campaign.id, 'break');
  const before = await user.progress(campaign.id);
  expect((await runAsleep(campaign.workflowId, /break/)).length).toBeLessThan(20);
  expect(await system.temporal.workflow.getHandle(campaign.workflowId).query('progress')).toMatchObject({
    done: before.done,
    waiting: before.waiting,
  });

  await user.patch('/accounts/main', { pace: 'fast' });
  expect((await user.ended(campaign.id)).progress).toMatchObject({ status: 'completed', done: 28 });
  const read = (await user.requests('profile')).map(({ subject }) => subject);
  expect(new Set(read).size).toBe(read.length);
});

test("a lead's story stays in one run, though it rests after many steps", async () => {
  const user = await system.account();
  const [person] = await user.friends(1);
  const steps = [...'ABCDEFGHIJKLMN'].map((text) => message(text));
  const campaign = await user.outreach([person], [...steps, wait('1d'), message('Last')]);
  const { workflowId } = await campaign.lead(person, 'delay');
  const events = await runAsleep(workflowId, /wait 1/);
  expect(events.length).toBeGreaterThan(120);
  expect(isFirstRun(events)).toBe(true);
});

test('an overdue job is woken, but not again while its workflow waits for a worker', async () => {
  const user = await system.account({ pace: ['fast', { breaks: breaksAfter(1) }] });
  const { id, workflowId } = await user.crawl({ search: { keywords: 'engineer' } });
  await runAsleep(workflowId, /break/);
  const signals = async () =>
    (await system.history(workflowId)).events.filter(
      (event) => event.workflowExecutionSignaledEventAttributes,
    );

  await system.withoutWorker(async () => {
    const before = (await signals()).length;
    await system.sql(
      `update jobs set waiting = waiting || '{"until": "2020-01-01T00:00:00Z"}', last_turn_at = null,
        status_changed_at = '2020-01-01' where id = $1`,
      [id],
    );
    const logger = createLogger({ level: 'silent' });
    const config = loadConfig(system.settings);
    const backend = await openBackend({ config, logger });
    for (let round = 0; round < 3; round++)
      await new Recovery(backend, config, logger).goRound(new AbortController().signal);
    await backend.close();
    expect(await signals()).toHaveLength(before + 1);
  });
});
