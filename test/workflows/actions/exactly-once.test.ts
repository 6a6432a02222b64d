import { describe, expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

// Nothing here terminates a workflow or leaves one busy, so one time-skipping server serves all.
const system = sharedSystem({ skipTime: true, timing: { requestTimeoutMs: 1500 } });

const KINDS = [
  {
    kind: 'message',
    path: '/send',
    operation: 'send_message',
    reads: ['messages', 'conversation_lookup'],
    pick: 'friends',
  },
  {
    kind: 'invitation',
    path: '/connect',
    operation: 'invite',
    reads: ['sent_invitations'],
    pick: 'strangers',
  },
];
const status = (code) => ({ type: 'status', status: code });

async function setUp({ path, pick }, behaviour) {
  const user = await system.account({ behaviour });
  const [{ memberId }] = await user[pick](1);
  const begin = async () => (await user.post(path, { profileUrl: memberId, message: 'Hello' })).action;
  async function after(minutes, { id }) {
    await system.sleep(minutes * MINUTE);
    return (await user.get(`/actions/${id}`)).action;
  }
  return { user, memberId, begin, after };
}

/** Has Postgres refuse, once, to store an action's next status, as a crash just then would. */
async function failOnceToStore(actionStatus) {
  const name = `cut_${Date.now()}`;
  await system.sql(`
    create sequence ${name};
    create function ${name}() returns trigger language plpgsql as $$ begin
      if nextval('${name}') = 1 then raise sqlstate '08006'; end if; return new; end $$;
    create trigger ${name} before update on actions for each row when (new.status = '${actionStatus}') execute function ${name}()`);
  return async () => (await system.sql(`select is_called from ${name}`))[0].is_called;
}

describe.each(KINDS)('a $kind is delivered exactly once', (kind) => {
  const { operation, reads } = kind;

  test.each([
    ['before its intent is committed', 'sending'],
    ['when it is answered but not yet recorded', 'completed'],
  ])('if cut %s', async (_name, actionStatus) => {
    const { user, begin, after } = await setUp(kind);
    const wasCut = await failOnceToStore(actionStatus);
    expect((await after(20, await begin())).status).toBe('completed');
    expect(await wasCut()).toBe(true);
    expect(await user.requests(operation)).toHaveLength(1);
    expect(await user.world.writes()).toHaveLength(1);
  });

  test.each([
    ['the answer is lost', { type: 'lose_answer' }, {}],
    ['the attempt times out and lands late', { type: 'delay', ms: 5000 }, {}],
    ['reads lag ten minutes behind', { type: 'lose_answer' }, { lagSeconds: 600 }],
    [
      'the answer is lost and they respond at once',
      { type: 'lose_answer' },
      { acceptPercent: 100, replyPercent: 100, answerSeconds: 0.1 },
    ],
  ])('if %s', async (_name, effect, behaviour) => {
    const { user, begin, after } = await setUp(kind, behaviour);
    await user.fault({ operation, effect });
    const action = await begin();
    await eventually(async () => (await user.world.writes()).length > 0);
    expect((await after(20, action)).status).toBe('completed');
    expect(await user.requests(operation)).toHaveLength(1);
    expect(await user.world.writes()).toHaveLength(1);
  });

  test.each([
    ['a reset', { type: 'reset' }],
    ['a 500', status(500)],
    ['a 200 that names nothing', { type: 'malformed' }],
  ])('if it is lost to %s, after four looks in fifteen minutes', async (_name, effect) => {
    const { user, begin, after } = await setUp(kind);
    await user.fault({ operation, effect });
    const action = await begin();
    expect((await after(14, action)).status).toBe('verifying');
    if (kind.kind === 'message') {
      expect((await after(60, action)).status).toBe('unconfirmed');
      expect(await user.requests(operation)).toHaveLength(1);
      await user.post(`/actions/${action.id}/settle`, { outcome: 'retry' });
    }
    expect((await after(2, action)).status).toBe('completed');
    const [first, second, ...more] = await user.requests(operation);
    expect([second.at - first.at >= 15 * MINUTE, more]).toEqual([true, []]);
    const looks = (await user.requests(reads.at(-1))).filter(
      ({ seq }) => seq > first.seq && seq < second.seq,
    );
    expect(looks.length).toBeGreaterThanOrEqual(4);
    expect(await user.world.writes()).toHaveLength(1);
  });

  test('or is left to the owner if LinkedIn cannot be read', async () => {
    const { user, begin, after } = await setUp(kind, { lagSeconds: 30 });
    await user.fault({ operation, effect: { type: 'lose_answer' } });
    const action = await begin();
    for (const read of reads) await user.fault({ operation: read, times: 'always', effect: status(503) });
    expect((await after(600, action)).status).toBe('unconfirmed');
    expect(await user.events('action_unconfirmed')).toHaveLength(1);
    expect(await user.requests(operation)).toHaveLength(1);
  });

  test('or is not dropped in silence if its job is cancelled while it is in doubt', async () => {
    const { user, begin, after } = await setUp(kind);
    await user.fault({ operation, effect: { type: 'reset' } });
    const action = await begin();
    await user.post(`/jobs/${action.jobId}/cancel`);
    expect((await after(30, action)).status).toBe('unconfirmed');
    expect(await user.world.writes()).toEqual([]);
  });
});

test('the same words from last week are no proof that a failed send went through', async () => {
  const { user, memberId, begin, after } = await setUp(KINDS[0]);
  for (const ago of [7 * DAY, 5000])
    await user.world.message({
      member: memberId,
      fromOwner: true,
      text: 'Hello',
      at: system.clock.now() - ago,
    });
  await user.fault({ operation: 'send_message', times: 'always', effect: status(500) });
  expect((await after(60, await begin())).status).toBe('unconfirmed');
  await user.sync();
  expect(await user.events('action_send_completed')).toEqual([]);
});

test('an invitation that never arrives fails after three sends', async () => {
  const { user, begin, after } = await setUp(KINDS[1]);
  await user.fault({ operation: 'invite', times: 'always', effect: status(500) });
  expect(await after(60, await begin())).toMatchObject({
    status: 'failed',
    error: { message: expect.stringContaining('3 times') },
  });
});

test("another action's identical message is no proof either", async () => {
  const { user, memberId, begin, after } = await setUp(KINDS[0]);
  await user.fault({ operation: 'send_message', effect: { type: 'reset' } });
  const lost = await begin();
  await user.post('/send', { profileUrl: memberId, message: 'Hello' }, { 'idempotency-key': 'meant-twice' });
  expect((await after(20, lost)).status).toBe('unconfirmed');
  expect(await user.world.writes()).toHaveLength(1);
});

test('an invitation after a withdrawal waits out the three weeks, and the account stays healthy', async () => {
  const { user, memberId, begin, after } = await setUp(KINDS[1]);
  await begin();
  await user.post('/invitations/withdraw', { profileUrl: memberId });
  await system.sleep(10 * DAY);
  const again = await begin();
  expect((await after(10 * 24 * 60, again)).waiting.reason).toBe('reinvite_lockout');
  expect((await after(2 * 24 * 60, again)).status).toBe('completed');
  expect((await user.requests('invite')).map((request) => request.status)).toEqual([200, 200]);
});
