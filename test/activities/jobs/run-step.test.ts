import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { runStep } from '../../../activities/jobs/run-step.js';
import { requireProfile } from '../../../activities/people/read-profile.js';
import { AndanteError } from '../../../core/errors.js';
import { done, STALE } from '../../../core/jobs/answer.js';
import { updateJob } from '../../../core/jobs/store/jobs.js';
import { saveProfile } from '../../../core/people/save-profile.js';
import { markErased, withoutErased } from '../../../core/people/store/erased.js';
import { runnerOf } from '../../support/runner.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ hasWorker: false, expectsErrors: true });

const REFUSAL = new AndanteError('forbidden', 'Not this one.', 'Leave it out.');
const throwing = (error) => () => Promise.reject(error);

/** A running job, and a step of it that reads one profile, stores it, and then calls `record`. */
async function jobWithStep(pace = 'fast') {
  const user = await system.account({ pace });
  const [person] = await user.strangers(1);
  const { id: jobId } = await user.crawl({ seeds: [person.publicId], maxDepth: 0 });
  const { dependencies } = runnerOf(system);
  const [{ tenant_id: tenantId, account_id: accountId }] = await system.sql(
    'select * from jobs where id = $1',
    [jobId],
  );
  const count = async (from, id) => (await system.sql(`select from ${from} = $1`, [id])).length;
  const run = (step, risk = 'read') => runStep(dependencies, step, { jobId, kind: 'crawl' }, risk);
  return {
    user,
    person,
    jobId,
    tenantId,
    run,
    /** Gives the answer or the failure. A retry's delay is skipped, as Temporal would have waited it out. */
    async attempt({ record = async () => done('read'), afterRequest, risk, ...rules } = {}) {
      await system.sql('update jobs set retry_at = null where id = $1', [jobId]);
      const work = {
        kind: 'paced',
        turn: { kind: 'profile', key: `${jobId}:one`, campaign: {} },
        tries: 9,
        async perform(linkedin) {
          const read = await requireProfile(linkedin, { publicId: person.publicId }, {});
          await afterRequest?.();
          return async (locked) => {
            await saveProfile(locked.tx, locked.account, read);
            updateJob(locked.tx, locked.job, { done: 1 });
            return record(locked);
          };
        },
        ...rules,
      };
      return run(() => work, risk).catch((failure) => failure);
    },
    facts: async () => ({
      requests: (await user.requests('profile')).length,
      spent: await count('ledger where account_id', accountId),
      stored: await count('profiles join people on people.id = person_id where tenant_id', tenantId),
      done: (await system.sql('select done from jobs where id = $1', [jobId]))[0].done,
    }),
  };
}

test('a step that needs no request makes none, and a paused job is not even asked for its plan', async () => {
  const { user, jobId, run, facts } = await jobWithStep();
  expect(await run(() => done(7))).toMatchObject({ kind: 'done', result: 7 });
  expect(await run(() => STALE)).toMatchObject({ kind: 'stale' });
  expect(await run(() => ({ kind: 'wait', hold: { reason: 'writes_held', until: null } }))).toMatchObject({
    kind: 'wait',
    progress: { waiting: { reason: 'writes_held' } },
  });
  await user.post(`/campaigns/${jobId}/pause`);
  expect(await run(throwing(new Error('It was asked.')))).toMatchObject({
    kind: 'stale',
    progress: { status: 'paused' },
  });
  expect(await facts()).toMatchObject({ requests: 0, spent: 0 });
});

test('a failed request is retried under its key, by Temporal only if it is a read', async () => {
  const { user, attempt, facts } = await jobWithStep();
  await user.fault({ operation: 'profile', effect: { type: 'status', status: 503 }, times: 2 });
  expect(await attempt()).toMatchObject({ type: 'linkedin_unavailable', nonRetryable: false });
  expect(await attempt({ risk: 'write' })).toMatchObject({
    kind: 'wait',
    progress: { waiting: { reason: 'retry' } },
  });
  expect(await attempt({ repeats: () => true })).toMatchObject({
    kind: 'done',
    result: 'read',
    hasNextTurn: true,
  });
  expect(await facts()).toEqual({ requests: 3, spent: 1, stored: 1, done: 1 });
});

test('an attempt that another has replaced records nothing', async () => {
  const { jobId, attempt, facts } = await jobWithStep();
  const afterRequest = () =>
    system.sql('update jobs set turn_token = $2 where id = $1', [jobId, randomUUID()]);
  expect(await attempt({ afterRequest })).toMatchObject({ kind: 'stale' });
  expect(await facts()).toMatchObject({ requests: 1, stored: 0, done: 0 });
});

test.each([
  ['a bug', throwing(new TypeError('A bug.'))],
  ['an error of Postgres', ({ tx }) => tx.db.selectFrom('noSuchTable').selectAll().execute()],
])('after %s in recording, a read is tried three times, and each try is spent', async (_what, record) => {
  const { attempt, facts } = await jobWithStep();
  expect(await attempt({ record })).toMatchObject({
    type: 'internal',
    nonRetryable: false,
    nextRetryDelay: 10_000,
  });
  expect(await attempt({ record })).toMatchObject({ type: 'internal', nextRetryDelay: 30_000 });
  expect(await attempt({ record })).toMatchObject({ type: 'StepFailed', nonRetryable: true });
  expect(await facts()).toEqual({ requests: 3, spent: 3, stored: 0, done: 0 });
});

test('a read that cannot be recorded stops at the daily cap, even if it is never given up', async () => {
  const { attempt, facts } = await jobWithStep(['fast', { caps: { profilesPerDay: 2 } }]);
  const rules = { record: throwing(new TypeError('A bug.')), tries: Infinity };
  await attempt(rules);
  await attempt(rules);
  expect(await attempt(rules)).toMatchObject({
    kind: 'wait',
    progress: { waiting: { reason: 'daily_cap' } },
  });
  expect(await facts()).toMatchObject({ requests: 2, spent: 2 });
});

test('a refusal in recording keeps none of the earlier writes', async () => {
  const { attempt, facts } = await jobWithStep();
  const giveUp = async (_locked, { code }) => done(code);
  expect(await attempt({ record: throwing(REFUSAL), giveUp })).toMatchObject({
    kind: 'done',
    result: 'forbidden',
  });
  expect(await facts()).toEqual({ requests: 1, spent: 1, stored: 0, done: 0 });
});

test('if giving up fails too, the step still ends', async () => {
  const { attempt } = await jobWithStep();
  const rules = { record: throwing(REFUSAL), giveUp: throwing(new TypeError('A bug.')) };
  expect(await attempt(rules)).toMatchObject({ type: 'internal', nonRetryable: false });
  await attempt(rules);
  expect(await attempt(rules)).toMatchObject({ type: 'StepFailed', nonRetryable: true });
});

test('the refusal to store an erased person still erases the other ids that the read showed', async () => {
  const { person, tenantId, attempt } = await jobWithStep();
  await system.store.transact((tx) => markErased(tx, tenantId, { memberId: person.memberId }));
  const byPublicId = [{ publicId: person.publicId }];
  expect(await withoutErased(system.store.db, tenantId, byPublicId)).toEqual(byPublicId);
  expect(await attempt()).toMatchObject({ type: 'StepFailed', details: [{ code: 'erased' }] });
  expect(await withoutErased(system.store.db, tenantId, byPublicId)).toEqual([]);
  expect(system.logs.join()).not.toContain(person.memberId);
});
