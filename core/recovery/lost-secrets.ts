import { expireSession } from '../accounts/sessions.js';
import {
  LOST_PROXY,
  lockAccountsOf,
  sealCookies,
  settingColumns,
  updateAccount,
} from '../accounts/store/accounts.js';
import { cancelJobs } from '../jobs/ending.js';
import { findOpenJobsOf } from '../jobs/store/jobs.js';
import { removeUnreadableErasures } from '../people/store/erased.js';
import type { Store, Tx } from '../store/store.js';
import { listTenants } from '../tenants/store/tenants.js';
import { counted } from '../text.js';
import { discardEndpoint } from '../webhooks/availability.js';
import { listWebhooks } from '../webhooks/store/webhooks.js';

/** How many of each the owners have to give again. */
export interface LostSecrets {
  sessions: number;
  proxies: number;
  webhooks: number;
  erasures: number;
}

const ALL = { limit: Number.MAX_SAFE_INTEGER };
const COOKIES_LOST =
  'The session was encrypted with a key that Andante no longer has. Connect the account again.';

async function discardInTenant(tx: Tx, tenantId: string): Promise<LostSecrets> {
  const isLost = (sealed: string | null): boolean => sealed !== null && !tx.cipher.canOpen(sealed);
  const accounts = await lockAccountsOf(tx, tenantId);

  // Webhooks come first, so that the events of the steps below are held for them.
  const webhooks = (await listWebhooks(tx.db, tenantId, ALL)).rows.filter((webhook) =>
    [webhook.sealedUrl, webhook.sealedSecret, webhook.sealedOldSecret].some(isLost),
  );
  for (const webhook of webhooks) await discardEndpoint(tx, webhook);

  // Cookies can be under a newer key than the proxy, and must not be used without it.
  const signedOut = accounts.filter(({ sealedCookies, sealedProxyUrl }) =>
    [sealedCookies, sealedProxyUrl].some(isLost),
  );
  for (const account of signedOut) {
    updateAccount(tx, account, { sealedCookies: sealCookies(tx.cipher, account.id, []) });
    await expireSession(tx, account, { reason: 'signed_out', message: COOKIES_LOST });
  }

  const proxied = accounts.filter(({ sealedProxyUrl }) => isLost(sealedProxyUrl));
  for (const account of proxied)
    updateAccount(tx, account, settingColumns(tx.cipher, account.id, { proxyUrl: LOST_PROXY }));

  const sessionChecks = (await findOpenJobsOf(tx.db, tenantId)).filter((job) => isLost(job.sealedInput));
  await cancelJobs(
    tx,
    sessionChecks.map(({ id }) => id),
  );

  return {
    sessions: signedOut.length,
    proxies: proxied.length,
    webhooks: webhooks.length,
    erasures: await removeUnreadableErasures(tx, tenantId),
  };
}

/** Drops every secret that the store's keys cannot decrypt, and leaves what used it waiting for its owner. */
export async function discardLostSecrets({ db, transact }: Store): Promise<LostSecrets> {
  const total: LostSecrets = { sessions: 0, proxies: 0, webhooks: 0, erasures: 0 };
  for (const { id } of (await listTenants(db, ALL)).rows) {
    const lost = await transact((tx) => discardInTenant(tx, id));
    for (const kind of Object.keys(total) as (keyof LostSecrets)[]) total[kind] += lost[kind];
  }
  return total;
}

/** A line for each thing that has to be given again. */
export function describeLostSecrets({ sessions, proxies, webhooks, erasures }: LostSecrets): string[] {
  const lines: [count: number, line: string][] = [
    [
      sessions,
      `Connect ${counted(sessions, 'account', 'accounts')} again, with \`andante connect\` or the dashboard.`,
    ],
    [
      proxies,
      `Set the proxy of ${counted(proxies, 'account', 'accounts')} again first, with PATCH /api/accounts/{userId}.`,
    ],
    [
      webhooks,
      `Add ${counted(webhooks, 'webhook', 'webhooks')} again, with the same events. Events are held until then.`,
    ],
    [
      erasures,
      `Repeat ${counted(erasures, 'erasure', 'erasures')} that had not finished looking up the person's other ids.`,
    ],
  ];
  return lines.filter(([count]) => count > 0).map(([, line]) => line);
}
