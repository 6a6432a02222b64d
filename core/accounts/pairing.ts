import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { Secret } from '../secret.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { hashOf } from '../tenants/store/api-keys.js';
import { MINUTE } from '../time.js';
import type { TransportChoice } from './relay.js';
import { type Account, updateAccount } from './store/accounts.js';
import type { Browser, Named } from './store/browsers.js';
import { lockAccountOf } from './store/browsers.js';

const CODE_LASTS_MS = 10 * MINUTE;

/** No two of them look alike. Twelve give 59 bits. */
const CODE_CHARACTERS = 'ABCDEFGHJKMNPQRSTUVWXYZ23456789';

const TOKEN_PREFIX = 'voyb_';

const hashOfCode = (code: Secret): string =>
  hashOf(new Secret(code.reveal().toUpperCase().replaceAll('-', '')));

/** A browser that is already paired stays so until the code is used. */
export async function issuePairingCode(
  tx: Tx,
  named: Named,
  transport: TransportChoice | null,
): Promise<{ code: Secret; expiresAt: Date }> {
  const group = (): string =>
    Array.from({ length: 4 }, () => CODE_CHARACTERS[randomInt(CODE_CHARACTERS.length)]).join('');
  const code = new Secret([group(), group(), group()].join('-'));
  const pairing = {
    transport,
    codeHash: hashOfCode(code),
    codeExpiresAt: new Date(tx.now.getTime() + CODE_LASTS_MS),
  };
  await tx.db
    .insertInto('browsers')
    .values({ ...named, ...pairing, id: randomUUID(), createdAt: tx.now })
    .onConflict((conflict) => conflict.columns(['tenantId', 'userId']).doUpdateSet(pairing))
    .execute();
  return { code, expiresAt: pairing.codeExpiresAt };
}

export function findBrowser(db: Db, codeOrToken: Secret, now: number): Promise<Browser | undefined> {
  const browsers = db.selectFrom('browsers').selectAll();
  return (
    codeOrToken.reveal().startsWith(TOKEN_PREFIX)
      ? browsers.where('tokenHash', '=', hashOf(codeOrToken))
      : browsers.where('codeHash', '=', hashOfCode(codeOrToken)).where('codeExpiresAt', '>', new Date(now))
  ).executeTakeFirst();
}

/** Work parks when the socket goes, and is woken when one comes. */
export async function setRelaySocket(tx: Tx, account: Account, relaySocketId: string | null): Promise<void> {
  if (account.relaySocketId === relaySocketId) return;
  updateAccount(tx, account, { relaySocketId });
  if (account.transport === 'relay') tx.announce({ type: 'account', accountId: account.id });
}

/** Leaves a newer socket of the same account alone. */
export async function dropRelaySocket(tx: Tx, named: Named, socketId: string): Promise<void> {
  const account = await lockAccountOf(tx, named);
  if (account?.relaySocketId === socketId) await setRelaySocket(tx, account, null);
}

/** Trades a code for a token, which replaces that of any earlier browser. Gives nothing if the code was just used. */
export async function redeemCode(tx: Tx, browser: Browser): Promise<Secret | undefined> {
  const account = await lockAccountOf(tx, browser);
  const token = new Secret(TOKEN_PREFIX + randomBytes(24).toString('hex'));
  const { numUpdatedRows } = await tx.db
    .updateTable('browsers')
    .set({ tokenHash: hashOf(token), pairedAt: tx.now, codeHash: null, codeExpiresAt: null })
    .where('codeHash', '=', browser.codeHash)
    .executeTakeFirst();
  if (numUpdatedRows === 0n) return undefined;
  if (account) {
    updateAccount(tx, account, {
      relaySocketId: null,
      transport: browser.transport ?? account.transport,
    });
    tx.announce({ type: 'account', accountId: account.id });
  }
  return token;
}

/** The account keeps its transport: one on relay must not start to send from this server unasked. */
export async function deleteBrowser(tx: Tx, { tenantId, userId }: Named): Promise<Browser | undefined> {
  const account = await lockAccountOf(tx, { tenantId, userId });
  if (account) await setRelaySocket(tx, account, null);
  return tx.db
    .deleteFrom('browsers')
    .where((where) => where.and({ tenantId, userId }))
    .returningAll()
    .executeTakeFirst();
}
