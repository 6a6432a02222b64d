import type { Cookie, CookieChange } from '../../core/accounts/cookie.js';
import { accountHolds } from '../../core/accounts/holds.js';
import { dropRelaySocket } from '../../core/accounts/pairing.js';
import { saveCookieChanges } from '../../core/accounts/sessions.js';
import { type Account, cookiesOf, proxyUrlOf } from '../../core/accounts/store/accounts.js';
import { AndanteError } from '../../core/errors.js';
import { longestHold } from '../../core/jobs/waiting.js';
import type { LearntId } from '../../core/operations/learnt-ids.js';
import { Logbook } from '../../core/operations/logbook.js';
import { type HeldTurn, renewTurn } from '../../core/pacing/store/turns.js';
import type { Secret } from '../../core/secret.js';
import { isSandbox } from '../../core/tenants/store/tenants.js';
import type { Relay, Session } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import { askBrowser } from './relay.js';

/** The step must stop before its next request: its job was paused, or its account stopped, meanwhile. */
export class Interrupted extends Error {
  override readonly name = 'Interrupted';
}

export interface AccountSession extends Session {
  learntIds: readonly LearntId[];
  logbook: Logbook;
  /** The version of the cookies that the last request carried. */
  version(): number;
}

/** A sandbox tenant's accounts reach the sandbox and nothing else. */
export async function originFor({ store, origins }: Dependencies, tenantId: string): Promise<string> {
  if (!(await isSandbox(store.db, tenantId))) return origins.linkedin;
  if (origins.sandbox) return origins.sandbox;
  throw new AndanteError(
    'unavailable',
    'This is a sandbox tenant, but the worker has no sandbox.',
    'Run `andante sandbox` and give its address to the worker in ANDANTE_SANDBOX_URL.',
  );
}

/** A browser that turns out to be gone costs the step no try: it asks for a new turn, and then waits or goes direct. */
function relayOf({ store }: Dependencies, account: Account): Relay | undefined {
  const { transport, relaySocketId } = account;
  if (transport === 'direct' || !relaySocketId) return undefined;
  return async (request) => {
    const answer = await askBrowser(store, relaySocketId, request);
    if (answer) return answer;
    await store.transact((tx) => dropRelaySocket(tx, account, relaySocketId));
    throw new Interrupted();
  };
}

/** The session for one turn. Each request first checks that the turn still holds. */
export async function openAccountSession(
  dependencies: Dependencies,
  account: Account,
  turn: HeldTurn & { isByHand: boolean },
): Promise<AccountSession> {
  const { db, cipher, clock, transact } = dependencies.store;
  let { sessionVersion } = account;
  let relay: Relay | undefined;
  return {
    origin: await originFor(dependencies, account.tenantId),
    memberId: account.memberId,
    userAgent: account.userAgent,
    proxyUrl: proxyUrlOf(cipher, account),
    learntIds: await dependencies.learntIdsOf(account),
    logbook: new Logbook(account.operations, clock, turn.isByHand),
    version: (): number => sessionVersion,
    relay: (): Relay | undefined => relay,

    async beforeRequest(): Promise<Secret<Cookie[]>> {
      const now = clock.now();
      const current = await renewTurn(db, account, turn, now);
      // New cookies may have come with another proxy, which this session would go around.
      if (
        !current ||
        current.sealedProxyUrl !== account.sealedProxyUrl ||
        longestHold(accountHolds(current), now)
      ) {
        throw new Interrupted();
      }
      sessionVersion = current.sessionVersion;
      relay = relayOf(dependencies, { ...account, ...current });
      return cookiesOf(cipher, { ...account, ...current });
    },

    async saveCookies(changes: Secret<CookieChange[]>): Promise<void> {
      sessionVersion = await transact((tx) =>
        saveCookieChanges(tx, { accountId: account.id, sessionVersion }, changes),
      );
    },
  };
}
