// Leads in waits that last until something releases them.
import { deepStrictEqual as same } from 'node:assert';
import { setTimeout as delay } from 'node:timers/promises';
import { steadyGap } from '../../bench/support/accounts.js';
import { required } from '../../bench/support/values.js';
import type { WaitReason } from '../../core/jobs/wait-reasons.js';
import { WEEKDAYS } from '../../core/pacing/working-hours.js';
import { INVITE, message, Outreach, type Plan, TWO_MESSAGES } from './outreach.js';
import type { Situation } from './situation.js';
import { STILL_MS } from './timing.js';

interface ParkedPlan extends Plan {
  /** Runs when the first message has gone and a cap holds the second. The cap is lifted afterwards. */
  betweenMessages?(outreach: Outreach): Promise<unknown>;
  release(outreach: Outreach): Promise<unknown>;
}

const QUICK_POLLS = { inboxPollSeconds: 3 };

function parked(reason: WaitReason, plan: ParkedPlan): Situation {
  return async (user) => {
    if (plan.betweenMessages) await user.setPace({ caps: { messagesPerDay: 1 } });
    const outreach = await Outreach.start(user, plan);
    if (plan.betweenMessages) {
      await outreach.leadWaitsFor('daily_cap');
      await plan.betweenMessages(outreach);
      await user.setPace({ caps: { messagesPerDay: 10 } });
    }
    await outreach.leadWaitsFor(reason);
    let written: unknown;
    return {
      async assertStands() {
        await outreach.assertLeadWaitsFor(reason);
        written = await user.writes();
      },
      async finish() {
        await delay(STILL_MS);
        await outreach.assertLeadWaitsFor(reason);
        same(await user.writes(), written);
        await plan.release(outreach);
        await outreach.assertEndsRightly();
      },
    };
  };
}

async function accept({ user, people }: Outreach): Promise<void> {
  await user.sandbox.behave({ viewer: user.viewer, acceptPercent: 100, answerSeconds: 0 });
  for (const { memberId } of people) await user.sandbox.accept({ viewer: user.viewer, member: memberId });
}

const inviting = { steps: [INVITE, message('First')], writes: ['Note', 'First'], pace: QUICK_POLLS };
const writingTwice = { steps: TWO_MESSAGES, writes: ['First', 'Second'] };
const resting = (duration: string): Plan['steps'] => [
  message('First'),
  { type: 'wait', duration },
  message('Second'),
];

function behindInvitationCap(
  reason: WaitReason,
  cap: 'invitationsPerWeek' | 'pendingInvitations',
): Situation {
  return parked(reason, {
    ...inviting,
    pace: { ...QUICK_POLLS, caps: { [cap]: 0 } },
    async release(outreach) {
      await accept(outreach);
      await outreach.user.setPace({ caps: { [cap]: 10 } });
    },
  });
}

function signedOut(reason: WaitReason, how: 'revoked' | 'checkpoint'): Situation {
  return parked(reason, {
    ...writingTwice,
    betweenMessages: ({ user }) => user.sandbox.signOut({ memberId: user.viewer, how }),
    release: ({ user }) => user.signInAgain(),
  });
}

/** LinkedIn's own limits last a week or more, so the owner can only stop the lead. */
function refusedFor(reason: WaitReason, status: number, code: string): Situation {
  const effect = { type: 'status', status, body: { data: { code, status } } } as const;
  return parked(reason, {
    steps: [INVITE],
    before: (user) => user.addFault({ operation: 'invite', effect }),
    release: (outreach) => outreach.tellEachLead('stop'),
    writes: [],
    ending: 'stopped',
  });
}

function setTransport({ user }: Outreach, transport: 'direct' | 'relay'): Promise<unknown> {
  return user.api.call('PATCH /accounts/:userId', { params: user, body: { transport } });
}

const resume = (outreach: Outreach): Promise<unknown> =>
  outreach.user.api.call('POST /campaigns/:id/resume', { params: outreach });

export const LEADS_PARKED: Record<string, Situation> = {
  'a lead that waits for acceptance': parked('acceptance', { ...inviting, release: accept }),

  'a lead in a long delay, which is then shortened': parked('delay', {
    ...writingTwice,
    steps: resting('3d'),
    release: (outreach) => outreach.edit({ steps: resting('1s') }),
  }),

  'a lead in a long delay, who then replies': parked('delay', {
    steps: resting('3d'),
    pace: QUICK_POLLS,
    release: ({ user, people: [person] }) =>
      user.sandbox.message({
        viewer: user.viewer,
        member: required(person, 'lead').memberId,
        text: 'No, thanks',
      }),
    writes: ['First'],
    ending: 'replied',
  }),

  'a lead that waits for approval': parked('approval', {
    steps: [message('First')],
    settings: { approval: true },
    async release({ user }) {
      const params = required((await user.api.call('GET /approvals')).approvals[0], 'approval');
      await user.api.call('POST /approvals/:id', { params, body: { decision: 'approve', text: 'Edited' } });
    },
    writes: ['Edited'],
  }),

  'a held lead': parked('held', {
    steps: [message('First'), message('About {{topic}}')],
    release: (outreach) => outreach.tellEachLead('retry', { fields: { Topic: 'tides' } }),
    writes: ['First', 'About tides'],
  }),

  'leads at the daily cap, with more in the list': parked('daily_cap', {
    steps: [message('First')],
    leads: 6,
    pace: { caps: { messagesPerDay: 0 } },
    release: ({ user }) => user.setPace({ caps: { messagesPerDay: 6 } }),
    writes: ['First'],
  }),

  'leads in the queue behind a long gap': parked('queue', {
    steps: [message('First')],
    leads: 3,
    pace: { gaps: { write: steadyGap(3600) } },
    release: ({ user }) => user.setPace('fast'),
    writes: ['First'],
  }),

  'a lead at the weekly cap': behindInvitationCap('weekly_cap', 'invitationsPerWeek'),
  'a lead at the cap on pending invitations': behindInvitationCap('pending_cap', 'pendingInvitations'),

  "a lead at its campaign's own limit": parked('campaign_limit', {
    ...writingTwice,
    settings: { pace: { dailyLimit: 1 } },
    release: (outreach) => outreach.edit({ pace: {} }),
  }),

  'a lead outside working hours': parked('working_hours', {
    ...writingTwice,
    pace: { workingHours: { days: [...WEEKDAYS], from: '20:00', to: '21:00' } },
    release: ({ user }) => user.setPace({ workingHours: null }),
  }),

  'a lead of a paused campaign': parked('paused', {
    ...writingTwice,
    betweenMessages: (outreach) => outreach.user.api.call('POST /campaigns/:id/pause', { params: outreach }),
    release: resume,
  }),

  'leads of a campaign that paused itself': parked('low_acceptance', {
    ...inviting,
    leads: 5,
    settings: { acceptanceFloor: { rate: 0.5, after: '0s', minInvitations: 1 } },
    async release(outreach) {
      await accept(outreach);
      await outreach.edit({ acceptanceFloor: { rate: 0 } });
      await resume(outreach);
    },
  }),

  'a lead with an unconfirmed like': parked('unconfirmed', {
    steps: [{ type: 'like' }, message('First')],
    before: (user) => user.addFault({ operation: 'like', effect: { type: 'lose_answer' } }),
    async release({ user }) {
      const { actions } = await user.api.call('GET /actions', { query: { status: 'unconfirmed' } });
      await user.api.call('POST /actions/:id/settle', {
        params: required(actions[0], 'action'),
        body: { outcome: 'sent' },
      });
    },
    writes: ['like', 'First'],
  }),

  'a lead whose sender was signed out': signedOut('session_expired', 'revoked'),
  'a lead whose sender met a checkpoint': signedOut('checkpoint', 'checkpoint'),

  "a lead whose sender's browser is offline": parked('browser_offline', {
    ...writingTwice,
    betweenMessages: (outreach) => setTransport(outreach, 'relay'),
    release: (outreach) => setTransport(outreach, 'direct'),
  }),

  "a lead at LinkedIn's invitation limit": refusedFor('invitation_limit', 429, 'FUSE_LIMIT_EXCEEDED'),
  'a lead who cannot be invited again yet': refusedFor('reinvite_lockout', 400, 'CANT_RESEND_YET'),

  "a lead at LinkedIn's limit on notes": parked('note_limit', {
    steps: [{ type: 'invite', note: 'Note', onNoteLimit: 'hold' }],
    before: (user) => user.sandbox.behave({ viewer: user.viewer, notesLeft: 0 }),
    release: (outreach) => outreach.tellEachLead('stop'),
    writes: [],
    ending: 'stopped',
  }),

  async 'a campaign that waits for more leads'(user) {
    const outreach = await Outreach.start(user, { ...writingTwice, settings: { keepOpen: true } });
    await user.waitsFor(outreach.id, 'no_leads');
    return {
      assertStands: () => user.assertWaitsFor(outreach.id, 'no_leads'),
      async finish() {
        const next = required((await user.friends(2))[1], 'second friend');
        outreach.people.push(next);
        await user.api.call('POST /campaigns/:id/leads', {
          params: outreach,
          file: `linkedin.com/in/${next.publicId}`,
        });
        await outreach.edit({ keepOpen: false });
        await outreach.assertEndsRightly();
      },
    };
  },
};
