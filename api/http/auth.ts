import { createHash, timingSafeEqual } from 'node:crypto';
import { type Account, listAccounts } from '../../core/accounts/store/accounts.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { Secret } from '../../core/secret.js';
import type { Db } from '../../core/store/database.js';
import { allows, type KeyScope } from '../../core/tenants/scope.js';
import { type Caller, findTenantByKey } from '../../core/tenants/store/api-keys.js';
import type { Reach } from '../../core/tenants/store/reach.js';
import { SECOND } from '../../core/time.js';
import { within } from './availability.js';
import type { Services } from './route.js';

/** Every request begins with this lookup, so it is where a Postgres that hangs is noticed. */
const POSTGRES_ANSWERS_WITHIN_MS = 4 * SECOND;

function bearerOf(authorization: string | undefined): Secret | undefined {
  const token = /^Bearer +(.+)$/i.exec(authorization ?? '')?.[1];
  return token === undefined ? undefined : new Secret(token);
}

export function reachOf({ id, accountIds }: Caller): Reach {
  return { tenantId: id, accountIds: accountIds ?? undefined };
}

export async function authenticate(
  { store, countRequest }: Services,
  authorization: string | undefined,
  needed: KeyScope = 'read_stored',
): Promise<Caller> {
  const key = bearerOf(authorization);
  const tenant =
    key && (await within(POSTGRES_ANSWERS_WITHIN_MS, 'Postgres', findTenantByKey(store.db, key)));
  if (tenant) {
    await within(POSTGRES_ANSWERS_WITHIN_MS, 'Postgres', countRequest(tenant.keyId));
    if (allows(tenant.keyScope, needed)) return tenant;
    throw new AndanteError(
      'forbidden',
      `This key has the scope ${tenant.keyScope}, but this request needs ${needed}.`,
      'Use an API key with that scope, or ask the owner to make the request.',
    );
  }
  throw new AndanteError(
    'unauthorized',
    key ? 'This API key is unknown or was revoked.' : 'The request has no API key.',
    forPrograms('Send an API key as the bearer token of the Authorization header.'),
  );
}

export function authenticateAdmin(adminSecret: Secret | undefined, authorization: string | undefined): void {
  if (!adminSecret)
    throw new AndanteError(
      'forbidden',
      'The admin routes are disabled.',
      'Set ANDANTE_ADMIN_SECRET and restart the API.',
    );
  const digest = (secret: Secret | undefined): Buffer =>
    createHash('sha256')
      .update(secret?.reveal() ?? '')
      .digest();
  if (timingSafeEqual(digest(bearerOf(authorization)), digest(adminSecret))) return;
  throw new AndanteError(
    'unauthorized',
    'The admin secret is missing or wrong.',
    'Send ANDANTE_ADMIN_SECRET as the bearer token of the Authorization header.',
  );
}

/** Returns the named account, or the key's only one. Returns undefined if the key has no such account. */
export async function pickAccount(
  db: Db,
  tenant: Caller,
  userId: string | undefined,
): Promise<Account | undefined> {
  const { rows, nextCursor } = await listAccounts(db, { ...reachOf(tenant), userId }, { limit: 1 });
  if (nextCursor === null) return rows[0];
  throw new AndanteError(
    'account_required',
    'This tenant has several LinkedIn accounts.',
    forPrograms('Name one in the X-User-Id header. GET /api/accounts lists them.', 'Choose an account.'),
    { userId: 'Choose an account.' },
  );
}

export async function requireAccount(db: Db, tenant: Caller, userId: string | undefined): Promise<Account> {
  const account = await pickAccount(db, tenant, userId);
  if (account) return account;
  if (userId !== undefined)
    throw new AndanteError(
      'not_found',
      `There is no account "${userId}".`,
      forPrograms(
        'GET /api/accounts lists the accounts that this API key can use. To connect a new one, use POST /api/session.',
        'Choose another account, or connect this one first.',
        'accounts',
      ),
    );
  throw new AndanteError(
    'not_found',
    'This tenant has no LinkedIn account yet.',
    forPrograms('Connect one with POST /api/session.', 'Connect one first.', 'accounts'),
  );
}
