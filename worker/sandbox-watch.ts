import { z } from 'zod';
import { IDLE_AFTER_MS, IDLE_POLL_SECONDS } from '../core/inbox/poll-times.js';
import { listQuickInboxes, updateInbox } from '../core/inbox/store/inboxes.js';
import type { Store } from '../core/store/store.js';
import { SECOND } from '../core/time.js';

/** So that steady work costs a write only now and then. */
const PRECISION_MS = 5 * SECOND;

const quietSchema = z.object({ quietMs: z.number() });

/** Undefined while the sandbox is down, which its accounts' jobs report by themselves. */
async function askHowLongQuiet(sandboxUrl: string): Promise<number | undefined> {
  const signal = AbortSignal.timeout(5 * SECOND);
  const answer = await fetch(`${sandboxUrl}/_sandbox/quiet`, { method: 'POST', signal })
    .then((response) => response.json())
    .catch(() => undefined);
  return quietSchema.safeParse(answer).data?.quietMs;
}

/** Notes when each quickly polled sandbox inbox last had a reason to be, and wakes one that has backed off. This adds nothing to Temporal's database. */
export async function stirSandboxInboxes({ db, clock, transact }: Store, sandboxUrl: string): Promise<void> {
  const inboxes = await listQuickInboxes(db, IDLE_POLL_SECONDS);
  const quietMs = inboxes.length > 0 ? await askHowLongQuiet(sandboxUrl) : undefined;
  if (quietMs === undefined) return;
  const now = clock.now();
  for (const inbox of inboxes) {
    const [before, latest] = [Number(inbox.stirredAt), Math.max(now - quietMs, Number(inbox.workedAt))];
    if (latest - before < PRECISION_MS) continue;
    await transact(async (tx) => {
      await updateInbox(tx, inbox.accountId, { stirredAt: new Date(latest) });
      // With room to spare, for a poll that is backing off at this very moment.
      if (inbox.stirredAt && now - before > IDLE_AFTER_MS - 2 * PRECISION_MS)
        tx.announce({ type: 'inbox_activity', accountId: inbox.accountId });
    });
  }
}
