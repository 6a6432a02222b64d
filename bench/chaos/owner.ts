import { setTimeout as delay } from 'node:timers/promises';
import type { Settlement } from '../../core/actions/action.js';
import type { Cluster } from '../support/cluster.js';
import { required } from '../support/values.js';
import { persist } from './persist.js';
import type { Work } from './work.js';

/** Settles what Andante could not confirm, as an owner would: by looking at LinkedIn. */
export async function actAsOwner(
  { sandbox }: Cluster,
  { client, receiver, accounts }: Work,
  stop: AbortSignal,
): Promise<void> {
  const settled = new Set<string>();
  for (; !stop.aborted; await delay(1000)) {
    for (const { id, event, data } of receiver.events.values()) {
      if (event !== 'action_unconfirmed' || settled.has(id)) continue;
      settled.add(id);
      const params = { id: data.actionId };
      const { action } = await persist(() => client.call('GET /actions/:id', { params }));
      const { viewer } = required(
        accounts.find(({ userId }) => userId === data.userId),
        'such account',
      );
      const writes = await sandbox.writes({ viewer });
      const wasSent = writes.some(({ to, text }) => to === data.person?.memberId && text === action.text);
      const settle = (outcome: Settlement): Promise<{ settled: number }> =>
        persist(() => client.call('POST /actions/settle', { body: { outcome, ids: [action.id] } }));
      const { settled: count } = await settle(wasSent ? 'sent' : 'retry');
      // A sync has found the write meanwhile, or its lead has ended and so takes no retry.
      if (count === 0 && !wasSent) await settle('not_sent');
    }
  }
}
