// Writes of which the release did not know, as it stopped, whether LinkedIn has them.
import { deepStrictEqual as same } from 'node:assert';
import { required } from '../../bench/support/values.js';
import { INVITE, message, Outreach, TWO_MESSAGES } from './outreach.js';
import type { Situation } from './situation.js';
import { eventually, TIMER_SECONDS } from './timing.js';
import type { User } from './user.js';

type Loss = 'lose_answer' | 'reset';

/** A write shows only for the last look, so one that is sent again too soon arrives twice. */
async function spoil(user: User, operation: string, type: Loss): Promise<void> {
  await user.setPace({ confirmMinutes: (TIMER_SECONDS + 5) / 60 });
  await user.sandbox.behave({ viewer: user.viewer, lagSeconds: TIMER_SECONDS });
  await user.addFault({ operation, effect: { type } });
}

const endLag = (user: User): Promise<unknown> => user.sandbox.behave({ viewer: user.viewer, lagSeconds: 0 });

async function assertRequests(user: User, operation: string, count: number): Promise<void> {
  same({ [operation]: (await user.requests(operation)).length }, { [operation]: count });
}

/** A message that may have arrived is sent again only when the owner says so. */
async function sendUnconfirmedAgain(user: User): Promise<void> {
  const { actions } = await user.api.call('GET /actions', { query: { status: 'unconfirmed' } });
  for (const action of actions)
    await user.api.call('POST /actions/:id/settle', { params: action, body: { outcome: 'retry' } });
}

function leadMessage(loss: Loss): Situation {
  return async (user) => {
    await spoil(user, 'send_message', loss);
    const outreach = await Outreach.start(user, { steps: TWO_MESSAGES, writes: ['First', 'Second'] });
    await outreach.leadWaitsFor('verifying');
    await endLag(user);
    return {
      assertStands: () => assertInDoubt(user),
      async finish() {
        if (loss === 'reset') {
          await outreach.leadWaitsFor('unconfirmed');
          await assertRequests(user, 'send_message', 1);
          await sendUnconfirmedAgain(user);
        }
        await outreach.assertEndsRightly();
      },
    };
  };
}

async function assertInDoubt(user: User): Promise<void> {
  same(
    (await user.api.call('GET /actions')).actions.map(({ status }) => status),
    ['verifying'],
  );
}

export const WRITES_IN_DOUBT: Record<string, Situation> = {
  "a lead's message in doubt, which arrived": leadMessage('lose_answer'),
  "a lead's message in doubt, which never arrived": leadMessage('reset'),

  async "a lead's invitation in doubt"(user) {
    await spoil(user, 'invite', 'lose_answer');
    await user.setPace({ inboxPollSeconds: 3 });
    await user.sandbox.behave({ viewer: user.viewer, acceptPercent: 100, answerSeconds: 2 });
    const outreach = await Outreach.start(user, {
      steps: [INVITE, message('First')],
      writes: ['Note', 'First'],
    });
    await outreach.leadWaitsFor('verifying');
    await endLag(user);
    return {
      assertStands: () => assertInDoubt(user),
      async finish() {
        await outreach.assertEndsRightly();
        // LinkedIn might refuse a second one, which would then be in no list of writes.
        await assertRequests(user, 'invite', 1);
      },
    };
  },

  async "the owner's own message in doubt"(user) {
    const people = await user.friends(1);
    await spoil(user, 'send_message', 'lose_answer');
    const { action } = await user.api.call('POST /send', {
      body: { profileUrl: required(people[0], 'friend').memberId, message: 'By hand' },
    });
    await eventually(
      'it is in doubt',
      async () => (await user.api.call('GET /actions/:id', { params: action })).action.status === 'verifying',
    );
    return {
      assertStands: () => assertInDoubt(user),
      async finish() {
        await user.completed(action.jobId);
        await user.assertWrote(people, ['By hand']);
      },
    };
  },

  // It arrives if the stop is clean, and otherwise dies with the sandbox.
  async "a lead's message on its way"(user) {
    const outreach = await Outreach.start(user, {
      steps: TWO_MESSAGES,
      pace: { confirmMinutes: 0.1, caps: { messagesPerDay: 1 } },
      writes: ['First', 'Second'],
    });
    await outreach.leadWaitsFor('daily_cap');
    return {
      atLastMoment: () =>
        user.catchInRequest('send_message', () => user.setPace({ caps: { messagesPerDay: 2 } })),
      assertStands: () => user.assertInRequest('send_message'),
      async finish() {
        await eventually('it has arrived, or is left to the owner', async () =>
          (await outreach.leads()).some(
            ({ status, waiting }) => status === 'completed' || waiting?.reason === 'unconfirmed',
          ),
        );
        await sendUnconfirmedAgain(user);
        await outreach.assertEndsRightly();
      },
    };
  },
};
