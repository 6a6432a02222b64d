import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PauseMachine } from '../../../workflows/jobs/pause-machine.js';

const signal = (name) => ({ kind: 'signal', signal: name });
const [PAUSE, RESUME, WAKE] = ['pause', 'resume', 'wake'].map(signal);
const READ = { kind: 'step_started', risk: 'read' };
const WRITE = { kind: 'step_started', risk: 'write' };
const RETRY = { kind: 'retry_scheduled', until: 100 };
const ENDED = { kind: 'step_ended' };
const RELOAD = { kind: 'reloading' };

const RUNNING = { status: 'running', done: 3, total: 9, waiting: null, eta: '2027-01-04T10:00:00.000Z' };
const PAUSED = { ...RUNNING, status: 'paused', waiting: { reason: 'paused' }, eta: null };

function after(...events) {
  const machine = new PauseMachine();
  for (const event of events) machine.apply(event);
  return machine;
}

test.each([
  ['a timer', [PAUSE], 0, true],
  ['a timer, by a wake too', [WAKE], 0, true],
  ['nothing once Postgres has been read again', [PAUSE, RELOAD], 0, false],
  ['no read that is under way', [READ, PAUSE], 0, false],
  ['no write', [WRITE, PAUSE], 0, false],
  ['no write, whatever a stray retry signal says', [WRITE, RETRY, PAUSE], 0, false],
  ['the wait before a retry', [READ, RETRY, PAUSE], 99, true],
  ['the wait before a retry that was scheduled after it', [READ, PAUSE, RETRY], 99, true],
  ['no retry that has begun', [READ, RETRY, PAUSE], 100, false],
  ['what follows a step that it did not interrupt', [WRITE, PAUSE, ENDED], 0, true],
])('a signal interrupts %s', (_what, events, now, interrupts) => {
  expect(after(...events).shouldInterrupt(now)).toBe(interrupts);
});

test('a pause waits for a read only while it makes its requests', () => {
  expect(after(READ).isReading(0)).toBe(true);
  expect(after(READ, RETRY).isReading(99)).toBe(false);
  expect(after(READ, RETRY).isReading(100)).toBe(true);
  expect(after(READ, ENDED, RETRY).isReading(100)).toBe(false);
  expect(after(WRITE).isReading(0)).toBe(false);
});

test('a pause or resume shows at once, but never revives a job that has ended', () => {
  expect(after(PAUSE).withSignalledStatus(RUNNING)).toMatchObject(PAUSED);
  expect(after(RESUME).withSignalledStatus(PAUSED)).toEqual({ ...RUNNING, eta: null });
  const cancelled = { ...RUNNING, status: 'cancelled' };
  for (const event of [PAUSE, RESUME]) expect(after(event).withSignalledStatus(cancelled)).toBe(cancelled);
});

test('in any order of events, no signal is lost before Postgres is read, and the last pause or resume counts', () => {
  const events = fc.array(fc.constantFrom(PAUSE, RESUME, WAKE, READ, WRITE, RETRY, ENDED, RELOAD));
  fc.assert(
    fc.property(events, fc.constantFrom(RUNNING, PAUSED), (all, stored) => {
      const unread = all.slice(all.lastIndexOf(RELOAD) + 1).filter(({ kind }) => kind === 'signal');
      const last = unread.findLast((event) => event !== WAKE);
      const machine = after(...all);
      expect(machine.hasNews).toBe(unread.length > 0);
      expect(machine.withSignalledStatus(stored).status).toBe(
        last ? { pause: 'paused', resume: 'running' }[last.signal] : stored.status,
      );
    }),
    { seed: 1 },
  );
});
