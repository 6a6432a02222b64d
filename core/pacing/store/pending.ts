import { type RawBuilder, sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';

/** An action that ended otherwise is known not to have arrived. */
export const MAY_HAVE_REACHED = sql`(actions.status = 'completed' or sends > 0 and actions.ended_at is null)`;

/** The `copy` that each other account of the member has of the row `invitations`. */
const copiesIn = (memberKey: string): RawBuilder<unknown> => sql`
  select from people here
    join accounts twin on twin.member_key = ${memberKey} and twin.id <> invitations.account_id
    join people there on there.member_id = here.member_id and there.tenant_id = twin.tenant_id
    join invitations copy on copy.person_id = there.id and copy.account_id = twin.id and copy.direction = 'out'
  where here.id = invitations.person_id and copy.linkedin_id = invitations.linkedin_id`;

/**
 * How many invitations of the account's member may be pending, apart from that of `key`: those that the account
 * has stored, less those that another tenant knows to be settled, and those spent since it read LinkedIn's list.
 */
export async function countMayBePending(db: Db, account: Account, key: string, now: number): Promise<number> {
  const { id, memberKey, sentInvitationsReadAt } = account;
  const { rows } = await sql<{ unlisted: number; settled: number }>`
    select (
      select count(*) from ledger
        left join actions on actions.id = case when budget = 'invitation' then key::uuid end
        left join invitations on invitations.person_id = actions.person_id and invitations.account_id = ledger.account_id and direction = 'out'
      where member_key = ${memberKey} and budget = 'invitation' and key <> ${key} and at > ${sentInvitationsReadAt ?? new Date(now)}
        and case
          when ledger.account_id = ${id} then actions.ended_at is null and ${MAY_HAVE_REACHED} and state is distinct from 'pending'
          when actions.status = 'completed' and state is not null then state = 'pending' and not exists (${copiesIn(memberKey)} and twin.id = ${id})
          else true end
    ) as unlisted, (
      select count(*) from invitations
      where exists (select from accounts where member_key = ${memberKey} and id <> ${id})
        and account_id = ${id} and direction = 'out' and state = 'pending' and exists (${copiesIn(memberKey)} and copy.state <> 'pending')
    ) as settled`.execute(db);
  const { unlisted, settled } = rows[0] as (typeof rows)[number];
  return account.pendingInvitations - settled + unlisted;
}
