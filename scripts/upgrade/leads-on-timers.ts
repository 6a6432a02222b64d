// Leads in waits that end by themselves, after the upgrade. Nothing wakes them, and none may write early.
import { deepStrictEqual as same } from 'node:assert';
import { steadyGap } from '../../bench/support/accounts.js';
import type { WaitReason } from '../../core/jobs/wait-reasons.js';
import { INVITE, message, Outreach, type Plan, TWO_MESSAGES } from './outreach.js';
import type { Situation } from './situation.js';
import { eventually, TIMER_SECONDS } from './timing.js';

function timed(reason: WaitReason, plan: Plan): Situation {
  return async (user) => {
    const outreach = await Outreach.start(user, plan);
    // Passes over the short waits on the way there.
    const endsAt = await eventually(`its lead has a long wait for ${reason}`, async () => {
      const { waiting } = (await outreach.leads())[0] ?? {};
      const until = Date.parse(waiting?.until ?? '');
      return waiting?.reason === reason && until > Date.now() + 15_000 && until;
    });
    const written = (await user.writes()).length;
    return {
      assertStands: () => outreach.assertLeadWaitsFor(reason),
      async finish() {
        await outreach.assertEndsRightly();
        same(
          (await user.writes()).slice(written).filter(({ at }) => at < endsAt),
          [],
          'It wrote before its wait was over.',
        );
      },
    };
  };
}

const exactly = (value: number): { min: number; max: number } => ({ min: value, max: value });
const writes = ['First', 'Second'];

export const LEADS_ON_TIMERS: Record<string, Situation> = {
  'a lead in a delay that runs out': timed('delay', {
    steps: [message('First'), { type: 'wait', duration: `${TIMER_SECONDS}s`, jitter: 0 }, message('Second')],
    writes,
  }),

  'a lead whose invitation runs out': timed('acceptance', {
    steps: [INVITE, message('First')],
    settings: { withdrawAfter: `${TIMER_SECONDS}s` },
    writes: ['Note', 'withdrawal'],
    ending: 'not_accepted',
  }),

  'a lead in a gap': timed('gap', {
    steps: TWO_MESSAGES,
    pace: { gaps: { write: steadyGap(TIMER_SECONDS) } },
    writes,
  }),

  'a lead on a break': timed('break', {
    steps: TWO_MESSAGES,
    pace: {
      // The profile and the first message.
      breaks: {
        shortAfterActions: exactly(2),
        shortMinutes: exactly(TIMER_SECONDS / 60),
        longAfterHours: exactly(3),
        longMinutes: exactly(60),
      },
    },
    writes,
  }),

  'a lead whose sender was told to slow down': timed('rate_limited', {
    steps: TWO_MESSAGES,
    before: (user) =>
      user.addFault({
        operation: 'send_message',
        skip: 1,
        effect: { type: 'status', status: 429, headers: { 'retry-after': String(TIMER_SECONDS) } },
      }),
    writes,
  }),

  // A fault lasts only until the sandbox stops.
  'a lead whose read failed and will be repeated': timed('retry', {
    steps: TWO_MESSAGES,
    before: (user) =>
      user.addFault({ operation: 'profile', times: 'always', effect: { type: 'status', status: 503 } }),
    writes,
  }),
};
