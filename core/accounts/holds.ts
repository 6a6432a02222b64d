import type { Hold } from '../jobs/waiting.js';
import type { AccountNow } from '../pacing/store/turns.js';
import type { Account } from './store/accounts.js';

/** What stops every request of an account, paced or not. */
export function accountHolds({ state, rests, transport, relaySocketId }: AccountNow): Hold[] {
  if (state !== 'active')
    return [{ reason: state === 'checkpoint' ? 'checkpoint' : 'session_expired', until: null }];
  if (transport === 'relay' && !relaySocketId) return [{ reason: 'browser_offline', until: null }];
  return rests.all ? [{ reason: 'rate_limited', until: rests.all }] : [];
}

/** Whether it can do nothing until its owner acts. */
export function isDown(account: Account): boolean {
  return accountHolds(account).some(({ until }) => until === null);
}

/** Those that can work, unless none can: their work then says what it waits for. */
export function workingSenders(senders: readonly Account[]): readonly Account[] {
  const working = senders.filter((sender) => !sender.paused && !isDown(sender));
  return working.length > 0 ? working : senders;
}
