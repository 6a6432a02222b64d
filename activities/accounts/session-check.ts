import { applyCookieChanges, type Cookie, type CookieChange } from '../../core/accounts/cookie.js';
import { accountHolds } from '../../core/accounts/holds.js';
import { liftLimit } from '../../core/accounts/limits.js';
import type { SessionResult, SessionSecrets } from '../../core/accounts/session.js';
import type { CheckedSession } from '../../core/accounts/sessions.js';
import { saveSession } from '../../core/accounts/sessions.js';
import {
  type Account,
  findAccount,
  LOST_PROXY,
  lockAccount,
  proxyUrlOf,
  updateAccount,
} from '../../core/accounts/store/accounts.js';
import { AndanteError, type Fix, forPrograms } from '../../core/errors.js';
import { ensureInboxJob } from '../../core/inbox/inbox-job.js';
import { DONE } from '../../core/jobs/answer.js';
import type { Ending } from '../../core/jobs/ending.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { secretInputOf } from '../../core/jobs/start.js';
import { type Job, updateJob } from '../../core/jobs/store/jobs.js';
import { endNoteLimit } from '../../core/outreach/note-limit.js';
import { meterRequest } from '../../core/pacing/store/turns.js';
import { Secret } from '../../core/secret.js';
import type { Tx } from '../../core/store/store.js';
import { fullName } from '../../core/wording/full-name.js';
import { LinkedInError } from '../../linkedin/errors.js';
import type { Member, Relay } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import { originFor } from '../jobs/account-session.js';
import type { LockedJob } from '../jobs/lock.js';
import { askBrowser } from '../jobs/relay.js';
import type { SessionlessWork } from '../jobs/step.js';

function refusal(code: 'different_member' | 'conflict', message: string, fix: Fix): Ending {
  return { status: 'failed', error: new AndanteError(code, message, fix).toProblem() };
}

const PROXY_IS_LOST = refusal(
  'conflict',
  'This account had a proxy, whose URL was encrypted with a key that Andante no longer has.',
  forPrograms(
    'Send proxyUrl with the cookies, or set it first with PATCH /api/accounts/{userId}. To use no proxy, set it to null.',
    'Enter the proxy again with the cookies.',
  ),
);

function answer(result: SessionResult): Ending {
  return { status: 'completed', result };
}

async function accept(tx: Tx, session: CheckedSession): Promise<Ending> {
  const { tenantId, userId, member } = session;
  const named = await findAccount(tx.db, tenantId, { userId });
  if (named && named.memberId !== member.memberId) {
    return refusal(
      'different_member',
      `These cookies belong to another LinkedIn member, not to the owner of the account "${userId}".`,
      'Copy the cookies of the right member, or connect this one as a new account.',
    );
  }
  const twin = named ? undefined : await findAccount(tx.db, tenantId, { memberId: member.memberId });
  if (twin) {
    return refusal(
      'conflict',
      `This LinkedIn member is already connected as "${twin.userId}", and a second account would double their budget.`,
      `Renew the account "${twin.userId}" with these cookies instead.`,
    );
  }
  const existing = named && (await lockAccount(tx, named.id));
  // Premium lifts the monthly limits on searches and notes at once.
  if (existing && member.premium && !existing.premium) {
    updateAccount(tx, existing, { rests: JSON.stringify({ ...existing.rests, search: undefined }) });
    await liftLimit(tx, existing.id, 'search_limit');
    endNoteLimit(tx, existing);
  }
  await ensureInboxJob(tx, await saveSession(tx, existing, session));
  return answer({ userId, sessionValid: true, sessionError: null });
}

function relayOn({ store }: Dependencies, socketId: string): Relay {
  return async (request) => (await askBrowser(store, socketId, request)) ?? { outcome: 'lost' };
}

/** Asks LinkedIn whose cookies these are. They replace the account's own only if they work. */
async function check(
  dependencies: Dependencies,
  job: Job,
  account: Account | undefined,
): Promise<(tx: Tx) => Promise<Ending>> {
  const { db, cipher, clock } = dependencies.store;
  const input = inputOf(job, 'session');
  const secrets = JSON.parse(secretInputOf(cipher, job).reveal()) as SessionSecrets;
  const proxyUrl = typeof secrets.proxyUrl === 'string' ? new Secret(secrets.proxyUrl) : secrets.proxyUrl;
  const proxyToUse = proxyUrl === undefined ? (account ? proxyUrlOf(cipher, account) : null) : proxyUrl;
  if (proxyToUse?.reveal() === LOST_PROXY.reveal()) return async (): Promise<Ending> => PROXY_IS_LOST;
  let cookies = new Secret(secrets.cookies);
  const linkedin = dependencies.linkedin.forSession({
    origin: await originFor(dependencies, job.tenantId),
    userAgent: input.userAgent === undefined ? (account?.userAgent ?? null) : input.userAgent,
    proxyUrl: proxyToUse,
    relay: (): Relay | undefined =>
      input.relaySocketId ? relayOn(dependencies, input.relaySocketId) : undefined,
    async beforeRequest(): Promise<Secret<Cookie[]>> {
      if (account) await meterRequest(db, account, clock.now());
      return cookies;
    },
    async saveCookies(changes: Secret<CookieChange[]>): Promise<void> {
      cookies = new Secret(applyCookieChanges(cookies.reveal(), changes.reveal()));
    },
  });

  let me: Member;
  try {
    me = await linkedin.me();
  } catch (error) {
    if (!(error instanceof LinkedInError) || !['signed_out', 'checkpoint'].includes(error.kind)) throw error;
    return async (): Promise<Ending> =>
      answer({ userId: input.userId, sessionValid: false, sessionError: error.message });
  }
  const member = { memberId: me.memberId, publicId: me.publicId, name: fullName(me), premium: me.premium };
  return (tx: Tx): Promise<Ending> =>
    accept(tx, { ...input, tenantId: job.tenantId, member, cookies, proxyUrl });
}

export function checkSession({ job, account }: LockedJob): SessionlessWork<void> {
  return {
    kind: 'sessionless',
    // An account that is signed out or has no browser may be checked, but one that rests after a 429 may not.
    holds: account && accountHolds({ ...account, state: 'active', transport: 'direct' }),
    tries: 1,
    async perform(dependencies) {
      const conclude = await check(dependencies, job, account);
      return async (locked) => {
        updateJob(locked.tx, locked.job, { done: 1 });
        await endJob(locked.tx, locked.job, await conclude(locked.tx));
        return DONE;
      };
    },
  };
}
