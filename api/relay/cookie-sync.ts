import { randomUUID } from 'node:crypto';
import { parseCookieInput } from '../../core/accounts/cookie-input.js';
import type { SessionCheck, SessionResult, SessionSecrets } from '../../core/accounts/session.js';
import { findAccount } from '../../core/accounts/store/accounts.js';
import type { Browser } from '../../core/accounts/store/browsers.js';
import { cancelJobs } from '../../core/jobs/ending.js';
import { hasEnded } from '../../core/jobs/job.js';
import { createJob } from '../../core/jobs/start.js';
import { timeZoneSchema } from '../../core/pacing/calendar.js';
import type { BrowserMessage } from '../../core/relay/protocol.js';
import { Secret } from '../../core/secret.js';
import type { Store } from '../../core/store/store.js';
import { watchWhileItMayEnd } from '../jobs/direct-call.js';

/** Checks and stores a browser's cookies as `POST /api/session` does. Gives the reason if they were not taken. */
export async function syncCookies(
  store: Store,
  { tenantId, userId, transport: chosen }: Browser,
  socketId: string,
  { cookies, userAgent, timeZone }: Extract<BrowserMessage, { type: 'cookies' }>,
): Promise<string | null> {
  const secrets: SessionSecrets = { cookies: parseCookieInput(cookies, store.clock.now()).cookies.reveal() };
  const account = await findAccount(store.db, tenantId, { userId });
  const transport = account?.transport ?? chosen ?? 'direct';
  const input: SessionCheck = {
    userId,
    userAgent,
    relaySocketId: transport === 'direct' ? undefined : socketId,
    ...(!account && { transport, timeZone: timeZoneSchema.safeParse(timeZone).data }),
  };
  const id = randomUUID();
  await store.transact((tx) =>
    createJob(tx, {
      id,
      tenantId,
      accountId: account?.id ?? null,
      kind: 'session',
      input,
      secretInput: new Secret(JSON.stringify(secrets)),
      summary: "Take the cookies of the owner's browser",
      emitsEndEvent: false,
    }),
  );
  const job = await watchWhileItMayEnd(store, id);
  if (job.status === 'completed') return (job.result as SessionResult).sessionError;
  // The extension tries again, with what may by then be newer cookies.
  if (!hasEnded(job)) await store.transact((tx) => cancelJobs(tx, [id]));
  return job.error?.message ?? job.waiting?.message ?? 'The cookies could not be checked in time.';
}
