import { type RawBuilder, sql } from 'kysely';
import { WEEK_MS } from '../domain/pacing/budget.js';
import { DAY, MINUTE } from '../domain/time.js';
import { type Account, lockAccount } from './accounts.js';
import { deleteBrowser } from './browsers.js';
import { deleteSchedules } from './dossier-schedules.js';
import { scrubMentions } from './erasure.js';
import { cancelJobs, findJobs, wakeJob } from './jobs.js';
import { PERSON_LINKS } from './people-merge.js';
import type { Store, Tx } from './store.js';

const IDEMPOTENCY_KEYS_KEPT_MS = 90 * DAY;

/** Notes who replied and who was approached, from messages and leads that are about to go. */
async function keepContactMarks(
  tx: Tx,
  messages: RawBuilder<unknown>,
  prospects: RawBuilder<unknown>,
): Promise<void> {
  await sql`
    insert into contact_marks (person_id, kind, at)
    select sender_id, 'replied', max(sent_at) from messages join conversations on conversations.id = conversation_id
      where ${messages} and sender_id is not null and not is_group and not messages.sponsored and form <> 'system' group by sender_id
    union all select person_id, 'approached', max(contacted_at) from prospects where ${prospects} and contacted_at is not null group by person_id
    on conflict (person_id, kind) do update set at = greatest(contact_marks.at, excluded.at)`.execute(tx.db);
}

/** Deletes those of the given people whom nothing points at, apart from the tables named. */
async function deleteUnused(tx: Tx, which: RawBuilder<unknown>, despite: readonly string[]): Promise<void> {
  const unused = PERSON_LINKS.filter(({ table }) => !despite.includes(table)).map(
    ({ table, column }) =>
      sql`not exists (select from ${sql.table(table)} used where ${sql.ref(`used.${column}`)} = people.id)`,
  );
  await sql`delete from people where ${which} and ${sql.join(unused, sql` and `)}`.execute(tx.db);
}

/** Deletes what is older than a tenant's retention time. Lists, bans and running work stay. */
export async function applyRetention(tx: Tx, tenantId: string, days: number): Promise<void> {
  const before = new Date(tx.now.getTime() - days * DAY);
  const oldJobs = sql`
    select id from jobs where tenant_id = ${tenantId} and campaign_id is null and status not in ('running', 'paused') and status_changed_at < ${before}
      and kind <> 'inbox' and not exists (select from actions where job_id = jobs.id and ended_at is null)`;
  const oldMessages = sql`messages.tenant_id = ${tenantId} and sent_at < ${before}`;
  const tenantsPeople = sql`person_id in (select id from people where tenant_id = ${tenantId})`;
  await keepContactMarks(tx, oldMessages, sql`campaign_id in (${oldJobs})`);
  for (const statement of [
    sql`delete from jobs where id in (${oldJobs})`,
    sql`delete from messages where ${oldMessages}`,
    sql`delete from conversations where tenant_id = ${tenantId} and last_activity_at < ${before} and not exists (select from actions where conversation_id = conversations.id)`,
    sql`delete from events where tenant_id = ${tenantId} and created_at < ${before}`,
    sql`delete from profiles where ${tenantsPeople} and read_at < ${before}`,
    sql`update invitations set note = null where ${tenantsPeople} and note is not null and settled_at < ${before}`,
  ]) {
    await statement.execute(tx.db);
  }
  await deleteUnused(tx, sql`tenant_id = ${tenantId} and created_at < ${before}`, ['relationships']);
}

/** Every tenant's retention, and the records that nobody needs for long. Safe in several workers at once. */
export async function purgeExpired({ db, clock, transact }: Store): Promise<void> {
  await db
    .deleteFrom('ledger')
    .where('at', '<', new Date(clock.now() - WEEK_MS - DAY))
    .execute();
  await db
    .deleteFrom('idempotencyKeys')
    .where('createdAt', '<', new Date(clock.now() - IDEMPOTENCY_KEYS_KEPT_MS))
    .execute();
  await db
    .deleteFrom('relayedRequests')
    .where('createdAt', '<', new Date(clock.now() - MINUTE))
    .execute();
  for (const { id, retentionDays } of await db
    .selectFrom('tenants')
    .select(['id', 'retentionDays'])
    .where('retentionDays', 'is not', null)
    .execute()) {
    await transact((tx) => applyRetention(tx, id, retentionDays ?? Infinity));
  }
}

/** Campaigns that have other senders go on without this one and its leads. */
async function leaveSharedCampaigns(tx: Tx, accountId: string): Promise<void> {
  const { rows } = await sql<{ id: string }>`
    with shared as (
      update outreaches set sender_ids = array_remove(sender_ids, ${accountId})
      where ${accountId} = any(sender_ids) and cardinality(sender_ids) > 1 returning job_id, sender_ids)
    update jobs set account_id = sender_ids[1] from shared where id = job_id returning id`.execute(tx.db);
  for (const campaign of await findJobs(
    tx.db,
    rows.map(({ id }) => id),
  ))
    wakeJob(tx, campaign);
}

/** Deletes an account with its cookies, inbox, jobs and lists, and the people whom only it knew. */
export async function deleteAccount(tx: Tx, { id, tenantId, userId, memberId }: Account): Promise<void> {
  await lockAccount(tx, id);
  await deleteBrowser(tx, { tenantId, userId });
  await leaveSharedCampaigns(tx, id);
  await deleteSchedules(tx, { accountId: id });
  const ownJobs = tx.db.selectFrom('jobs').select('id').where('accountId', '=', id);
  await cancelJobs(
    tx,
    (await ownJobs.where('status', 'in', ['running', 'paused']).execute()).map((job) => job.id),
  );
  tx.beforeCommit(async () => {
    await keepContactMarks(tx, sql`account_id = ${id}`, sql`account_id = ${id}`);
    const lists = await tx.db.selectFrom('lists').select('id').where('sourceJobId', 'in', ownJobs).execute();
    await tx.db.deleteFrom('accounts').where('id', '=', id).execute();
    await sql`delete from lists where id = any(${lists.map((list) => list.id)}) and not exists (select from outreaches where list_id = lists.id)`.execute(
      tx.db,
    );
    await deleteUnused(tx, sql`tenant_id = ${tenantId}`, ['profiles']);
    // LinkedIn puts the viewer's own profile into its answers about others.
    await scrubMentions(
      tx,
      tenantId,
      [memberId],
      [],
      [{ table: 'profiles', columns: ['raw'], through: 'person_id' }],
    );
    // Those who are kept for a mark alone are kept by their ids alone.
    await sql`
      update people set first_name = null, last_name = null, headline = null, location = null, search_text = ''
      where tenant_id = ${tenantId} and not exists (select from relationships where person_id = people.id)
        and not exists (select from leads where person_id = people.id) and exists (select from contact_marks where person_id = people.id)`.execute(
      tx.db,
    );
  });
}
