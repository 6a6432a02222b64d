import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isBrief } from '../../../core/jobs/waiting.js';
import { localDay } from '../../../core/pacing/calendar.js';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';
import { chooseWaits, hasLostItsTime, mustBeCalled } from '../../../core/queue/choice.js';
import { isParked, lineOf, PARKED, QUEUE_CLASSES } from '../../../core/queue/entry.js';
import { expectTurns } from '../../../core/queue/outlook.js';
import { reservedReads, reserveHolds } from '../../../core/queue/reserve.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../../core/time.js';

const NOW = Date.parse('2027-03-01T10:00:00Z');
const account = { pace: DEFAULT_PACE, timeZone: 'UTC', createdAt: new Date(0) };
const CAPPED = { reason: 'daily_cap', until: NOW + 23 * HOUR };
const gap = (seconds) => ({ reason: 'gap', until: NOW + seconds * SECOND });

let made = 0;
function entry(jobId, queueClass, { owner = jobId, kind = 'profile', ...fields } = {}) {
  const turn = {
    key: jobId,
    kind,
    isWrite: kind !== 'profile',
    campaign: queueClass === 'direct' ? null : {},
  };
  return {
    jobId,
    ownerId: owner,
    class: queueClass,
    turn,
    line: lineOf(queueClass, owner, turn),
    dueSince: NOW - MINUTE,
    seq: made++,
    lastTurnAt: 0,
    lineServedAt: 0,
    isBehind: false,
    hold: null,
    told: PARKED,
    isCalled: false,
    ...fields,
  };
}

const goingNext = (entries, now = NOW) =>
  [...chooseWaits(entries, now)]
    .filter(([, wait]) => !wait || (isBrief(wait) && !isParked(wait)))
    .map(([id]) => id);

/** Gives each turn to whoever the rule chooses, as the gate does, until the queue is empty. */
function drain(given) {
  const order = [];
  let entries = given;
  for (let now = NOW; entries.length > 0; now += SECOND) {
    const [id] = goingNext(entries, now);
    const served = entries.find(({ jobId }) => jobId === id);
    order.push(served);
    entries = entries
      .filter((one) => one !== served)
      .map((one) => (one.line === served.line ? { ...one, lineServedAt: now } : one));
  }
  return order;
}

const holds = fc.constantFrom(null, gap(5), gap(200), CAPPED, { reason: 'daily_cap', until: null });
const queues = fc
  .tuple(
    fc.array(
      fc.record({
        queueClass: fc.constantFrom(...QUEUE_CLASSES),
        owner: fc.constantFrom('a', 'b', 'c'),
        kind: fc.constantFrom('profile', 'invitation', 'message'),
        dueSince: fc.integer({ min: NOW - 30 * MINUTE, max: NOW - 1 }),
      }),
      { minLength: 1, maxLength: 40 },
    ),
    fc.record({ profile: holds, invitation: holds, message: holds }),
  )
  .map(([all, holdOf]) =>
    all.map(({ queueClass, ...fields }, index) =>
      entry(`job ${index}`, queueClass, { ...fields, hold: holdOf[fields.kind] }),
    ),
  );
const forAllQueues = (check) => fc.assert(fc.property(queues, check), { seed: 1, numRuns: 300 });
const ready = (entries) => entries.map((one) => ({ ...one, hold: null }));
const isSorted = (numbers) => numbers.every((number, index) => index === 0 || numbers[index - 1] <= number);

describe('who goes next', () => {
  test('is told to a job whose time it takes, but not to one that it only goes before', () => {
    const isTold = (sleeper, asker) => hasLostItsTime(sleeper, chooseWaits([sleeper, asker], NOW), NOW);
    const crawl = entry('crawl', 'background', { hold: gap(10), told: gap(10) });
    const earlier = entry('earlier', 'first_approach', { owner: 'a', hold: gap(10), told: null });
    const later = entry('later', 'first_approach', { owner: 'a', hold: gap(10), told: gap(10) });
    const writer = entry('writer', 'follow_up', { kind: 'message', hold: gap(200), told: gap(200) });
    expect([crawl, later, writer].map((sleeper) => isTold(sleeper, earlier))).toEqual([true, true, false]);
    expect(isTold(later, { ...crawl, told: null })).toBe(false);
    expect(isTold({ ...crawl, isCalled: true }, earlier)).toBe(false);
  });

  test('is one job, which no other could precede, so overdue work does not burst', () => {
    forAllQueues((entries) => {
      const able = entries.filter(({ hold }) => !hold || isBrief(hold));
      const next = goingNext(entries).map((id) => entries.find(({ jobId }) => jobId === id));
      expect(next).toHaveLength(Math.min(1, able.length));
      for (const other of able)
        expect(next[0].hold?.until ?? NOW).toBeLessThanOrEqual(other.hold?.until ?? NOW);
    });
  });

  test('does not depend on who asks, or on the order of the rows', () => {
    forAllQueues((entries) => {
      expect(chooseWaits(entries.toReversed(), NOW)).toEqual(chooseWaits(entries, NOW));
    });
  });

  test('is the same for a head that asks, which also sees the entry behind it', () => {
    const ofCampaign = { owner: 'campaign', kind: 'invitation' };
    // A lead that was moved from another sender can enter a line ahead of the entry that was next in it.
    const moved = entry('moved', 'first_approach', { ...ofCampaign, dueSince: NOW - HOUR });
    const behind = entry('behind', 'first_approach', { ...ofCampaign, lineServedAt: NOW - SECOND });
    const reader = entry('reader', 'first_approach', { owner: 'campaign' });
    expect(goingNext([moved, behind, reader])).toEqual(goingNext([moved, reader]));
  });

  test('is the same with or without the work whose budget is spent', () => {
    forAllQueues((entries) => {
      expect(goingNext(entries.filter(({ hold }) => hold?.reason !== 'daily_cap'))).toEqual(
        goingNext(entries),
      );
    });
  });

  test('goes by class, and keeps the order of each line and of all direct calls', () => {
    forAllQueues((entries) => {
      const order = drain(ready(entries));
      expect(isSorted(order.map((one) => QUEUE_CLASSES.indexOf(one.class)))).toBe(true);
      for (const { line } of entries)
        expect(isSorted(order.filter((one) => one.line === line).map(({ dueSince }) => dueSince))).toBe(true);
      expect(isSorted(order.filter((one) => one.class === 'direct').map(({ dueSince }) => dueSince))).toBe(
        true,
      );
    });
  });

  test('lets campaigns take turns, however many leads of one fell due first', () => {
    const leads = (owner, dueSince) =>
      [1, 2, 3, 4].map((number) => entry(`${owner}${number}`, 'first_approach', { owner, dueSince }));
    const order = drain([...leads('a', NOW - DAY), ...leads('b', NOW - HOUR), ...leads('c', NOW - 1)]);
    expect(order.map(({ ownerId }) => ownerId).join('')).toBe('abcabcabcabc');
  });

  test('is the same job when the step before it ran late', () => {
    const writes = ['first', 'second'].map((id) => entry(id, 'follow_up', { kind: 'message', hold: gap(5) }));
    expect(goingNext(writes.map((one) => ({ ...one, hold: gap(90) })))).toEqual(goingNext(writes));
  });

  test('is a read while the gap between two writes lasts, and never a job that follows another', () => {
    const write = entry('write', 'follow_up', { kind: 'message', hold: gap(200) });
    expect(goingNext([write, entry('read', 'background', { hold: gap(5) })])).toEqual(['read']);
    expect(goingNext([write, entry('dossier', 'background', { isBehind: true })])).toEqual(['write']);
  });

  test('is background work once an hour if outreach leaves it no gap, but never ahead of a direct call', () => {
    const write = entry('write', 'follow_up', { kind: 'message' });
    const starved = entry('starved', 'background', { dueSince: NOW - 2 * HOUR, lastTurnAt: NOW - 2 * HOUR });
    const served = entry('served', 'background', { lastTurnAt: NOW - MINUTE });
    expect(goingNext([write, starved])).toEqual(['starved']);
    expect(goingNext([write, starved, served])).toEqual(['write']);
    expect(goingNext([write, starved, entry('direct', 'direct')])).toEqual(['direct']);
  });
});

describe('signals', () => {
  test('reach the next job and the first of each held line, and then stop', () => {
    forAllQueues((entries) => {
      const waits = chooseWaits(entries, NOW);
      const heads = entries.filter(({ jobId }) => waits.has(jobId));
      const called = heads.filter((one) => mustBeCalled(one, waits.get(one.jobId), NOW));
      const held = new Set(
        entries.filter(({ hold }) => hold?.reason === 'daily_cap').map(({ line }) => line),
      );
      expect(called).toHaveLength(held.size + goingNext(entries).length);
      for (const one of heads) {
        const wait = waits.get(one.jobId);
        expect(mustBeCalled({ ...one, told: wait }, wait, NOW)).toBe(false);
      }
    });
  });

  test('spare a job that was signalled, or whose timer fires in time', () => {
    const called = (fields, wait) => mustBeCalled(entry('job', 'follow_up', fields), wait, NOW);
    expect([
      called({ isCalled: true }, null),
      called({ told: gap(5) }, gap(9)),
      called({ told: gap(5) }, PARKED),
    ]).toEqual([false, false, false]);
    expect([called({ told: gap(90) }, gap(5)), called({ told: CAPPED }, PARKED)]).toEqual([true, true]);
  });
});

describe('expected times', () => {
  const spent = (today) => ({ today, todayByCampaign: 0, week: [], pendingInvitations: 0 });
  const many = (count, queueClass, fields) =>
    Array.from({ length: count }, (_, index) => entry(`${fields.owner} ${index}`, queueClass, fields));

  test('keep to the caps and the hours, and put a follow-up ahead of invitations that fell due first', () => {
    const invitations = many(60, 'first_approach', {
      owner: 'a',
      kind: 'invitation',
      dueSince: NOW - DAY,
      hold: gap(100),
    });
    const followUp = entry('follow-up', 'follow_up', { kind: 'message', hold: gap(100) });
    const spending = new Map([
      ['invitation', spent(16)],
      ['message', spent(0)],
    ]);
    const [first, ...rest] = expectTurns(account, [...invitations, followUp], spending, NOW);
    expect(first).toMatchObject({ jobId: 'follow-up', hold: gap(100) });
    const days = rest.map(
      ({ hold }) => (localDay(hold.until, 'UTC').start - localDay(NOW, 'UTC').start) / DAY,
    );
    expect([0, 1, 2, 3].map((day) => days.filter((one) => one === day).length)).toEqual([4, 20, 20, 16]);
    for (const { hold } of rest) {
      expect(hold.reason).toBe('queue');
      expect(new Date(hold.until).getUTCHours()).toSatisfy((hour) => hour >= 9 && hour < 18);
    }
  });

  test('are never earlier than the rules allow, and name the cap that holds a line', () => {
    forAllQueues((entries) => {
      const expected = expectTurns(account, entries, new Map(), NOW);
      expect(expected).toHaveLength(entries.length);
      for (const { jobId, hold } of expected) {
        const rule = entries.find((one) => one.jobId === jobId).hold;
        expect(hold?.reason === 'daily_cap').toBe(rule?.reason === 'daily_cap');
        if (rule?.until === null) expect(hold.until).toBeNull();
        else expect(hold?.until ?? NOW).toBeGreaterThanOrEqual(rule?.until ?? NOW);
      }
    });
  });
});

describe('the reads that outreach needs', () => {
  const claim = (fields) => ({
    leads: 400,
    readsPerLead: 1,
    budget: 'invitation',
    readsAhead: false,
    pace: {},
    readToday: 0,
    ...fields,
  });
  const reserved = (claims, invitation = 20) => reservedReads(account, { claims, left: { invitation } }, NOW);

  test('follow the invitations that are left, however many campaigns share them', () => {
    expect([20, 4, 0].map((left) => reserved([claim()], left))).toEqual([25, 7, 0]);
    expect(reserved(Array(50).fill(claim()))).toBe(25);
    expect(reserved([claim({ leads: 2 })])).toBe(2);
    expect(reserved([claim({ pace: { workingHours: { days: ['tue'], from: '09:00', to: '18:00' } } })])).toBe(
      0,
    );
  });

  test("are kept for a later day's invitations when today's are spent", () => {
    expect([0, 10, 25].map((readToday) => reserved([claim({ readsAhead: true, readToday })], 0))).toEqual([
      25, 15, 0,
    ]);
  });

  test('do not free a held job for the moment between an invitation and the reads of the next leads', () => {
    const isHeld = (left, reserved, wasHeld) =>
      reserveHolds(account, { left, reserved, lastTurnAt: NOW, wasHeld }, NOW).length > 0;
    expect([10, 11].map((left) => isHeld(left, 10, false))).toEqual([true, false]);
    expect([11, 14, 15].map((left) => isHeld(left, 10, true))).toEqual([true, true, false]);
    expect(isHeld(1, 0, true)).toBe(false);
  });

  test('go to background work near closing time, if outreach has not used them', () => {
    const lastStretch = Date.parse('2027-03-01T17:29:00Z');
    const holdAt = (now, left, lastTurnAt = NOW) =>
      reserveHolds(account, { left, reserved: 25, lastTurnAt }, now)[0];
    expect(holdAt(NOW, 26)).toBeUndefined();
    expect(holdAt(NOW, 25)).toEqual({ reason: 'reads_reserved', until: lastStretch });
    expect([holdAt(lastStretch, 25), holdAt(lastStretch, 2, NOW - DAY)]).toEqual([undefined, undefined]);
    expect(holdAt(lastStretch, 2).reason).toBe('reads_reserved');
  });
});
