import { parseCookieInput } from '../../core/accounts/cookie-input.js';
import { saveSession } from '../../core/accounts/sessions.js';
import { updateAccount } from '../../core/accounts/store/accounts.js';
import { ensureInboxJob } from '../../core/inbox/inbox-job.js';
import { updateInbox } from '../../core/inbox/store/inboxes.js';
import { setJobStatus } from '../../core/jobs/status.js';
import { changePace } from '../../core/pacing/pace.js';
import { Secret } from '../../core/secret.js';
import { findTenantByKey } from '../../core/tenants/store/api-keys.js';
import { fullName } from '../../core/wording/full-name.js';

/**
 * Stores an account as it stands after its session check and its first poll of an empty inbox, with the inbox paused.
 * Those two workflows cost more than most tests do, and the tests of accounts and of the inbox still run them.
 */
export async function storeReadyAccount(store, { key, userId, person, cookies, paces }) {
  const tenant = await findTenantByKey(store.db, new Secret(key));
  await store.transact(async (tx) => {
    const account = await saveSession(tx, undefined, {
      tenantId: tenant.id,
      userId,
      member: {
        memberId: person.memberId,
        publicId: person.publicId,
        name: fullName(person),
        premium: false,
      },
      cookies: parseCookieInput(cookies, tx.now.getTime()).cookies,
    });
    const pace = paces.reduce((current, change) => changePace(current, change, tenant), account.pace);
    updateAccount(tx, account, { pace: JSON.stringify(pace) });
    await setJobStatus(tx, await ensureInboxJob(tx, account), 'paused');
    const seenUntilNow = { at: tx.now.getTime(), ids: [] };
    await updateInbox(tx, account.id, {
      polledAt: tx.now,
      baselineAt: new Date(0),
      newestAt: new Date(0),
      marks: JSON.stringify({
        invitations: seenUntilNow,
        connections: seenUntilNow,
        notifications: seenUntilNow,
      }),
    });
  });
}
