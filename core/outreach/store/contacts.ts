import type { RawBuilder } from 'kysely';
import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { InvitationState } from '../../inbox/messaging.js';
import { IS_REPLY, SENT_TO_PEOPLE } from '../../inbox/store/replies.js';
import { MAY_HAVE_REACHED } from '../../pacing/store/pending.js';
import type { Db } from '../../store/database.js';
import { oneOrAnyOf } from '../../store/prepared-statements.js';
import type { LeadReason } from '../outreach.js';

/** The sender, if any, that each person is already connected to, has been invited by, or has invited. */
export async function findTies(
  db: Db,
  senderIds: readonly string[],
  personIds: readonly string[],
): Promise<Map<string, { accountId: string; connected: boolean }>> {
  const { rows } = await sql<{ personId: string; accountId: string; connected: boolean }>`
    select person_id, account_id, false as connected from invitations
      where person_id = any(${personIds}) and account_id = any(${senderIds}) and state = 'pending'
    union all select person_id, account_id, true from relationships
      where person_id = any(${personIds}) and account_id = any(${senderIds}) and degree = 1`.execute(db);
  return new Map(rows.map(({ personId, ...tie }) => [personId, tie]));
}

/** Whether a campaign has this person because they once invited an account: its list was collected from received invitations. */
export async function isListedAsInviter(db: Db, campaignId: string, personId: string): Promise<boolean> {
  const { rows } = await sql`
    select from outreaches join lists on lists.id = list_id
    where job_id = ${campaignId}
      and exists (select from invitations where person_id = ${personId} and direction = 'in')
      and exists (select from jobs where (jobs.id = source_job_id or fills_list_id = lists.id) and kind = 'inviters')`.execute(
    db,
  );
  return rows.length > 0;
}

/** For each person, the senders whose message LinkedIn would refuse: they are known to be no connection, and have no thread. */
export async function findStrangers(
  db: Db,
  senderIds: readonly string[],
  personIds: readonly string[],
): Promise<Map<string, string[]>> {
  const { rows } = await sql<{ personId: string; senderIds: string[] }>`
    select person_id, array_agg(account_id) as sender_ids from relationships
    where person_id = any(${personIds}) and account_id = any(${senderIds}) and degree <> 1 and not exists (
      select from participants join conversations on conversations.id = conversation_id
      where person_id = relationships.person_id and account_id = relationships.account_id and not is_group)
    group by person_id`.execute(db);
  return new Map(rows.map((row) => [row.personId, row.senderIds]));
}

/** All that has passed between a tenant and one person. Times are epoch milliseconds. */
export interface Contacts {
  personId: string;
  isSender: boolean;
  /** A user has removed them from the list of the campaign that asks. */
  isRemoved: boolean;
  /** They have that outcome themselves, or under a member id that a list gives for them. */
  isNotInterested: boolean;
  /** When their outcome became `meeting`, if it still is. */
  meetingAt: number | null;
  repliedAt: number | null;
  /** The last approach whose row has since been deleted. */
  markedAt: number | null;
  leads: {
    campaignId: string;
    seq: number;
    isOpen: boolean;
    isPaused: boolean;
    contactedAt: number | null;
    reason: LeadReason | null;
  }[];
  invitations: { accountId: string; state: InvitationState; sentAt: number }[];
  /** What went to them since `since`: from the threads, and direct sends that no thread shows yet. */
  sent: { at: number; token: string | null; text: string; isInDoubt: boolean }[];
}

const ms = (column: string): RawBuilder<number> => sql.raw(`floor(extract(epoch from ${column}) * 1000)`);

const IS_IN_DOUBT = sql`actions.status in ('sending', 'verifying', 'unconfirmed')`;

/** The last direct message to a person of which it is not known whether it arrived. One that is still being looked for comes first. */
export async function findDirectSendInDoubt(
  db: Db,
  personId: string,
): Promise<{ sentAt: Date; isUnconfirmed: boolean } | undefined> {
  const { rows } = await sql<{ sentAt: Date; isUnconfirmed: boolean }>`
    select first_sent_at as sent_at, status = 'unconfirmed' as is_unconfirmed from actions
    where person_id = ${personId} and type = 'send' and step_id is null and ${IS_IN_DOUBT}
    order by is_unconfirmed, first_sent_at desc limit 1`.execute(db);
  return rows[0];
}

export async function findContacts(
  db: Db,
  personIds: readonly string[],
  { senderIds, since, campaignId }: { senderIds: readonly string[]; since: Date; campaignId?: string | null },
): Promise<Contacts[]> {
  const { rows } = await sql<Contacts>`
    select id as person_id,
      exists (select from accounts where id = ${oneOrAnyOf(senderIds)} and (member_id = people.member_id or public_id = people.public_id)) as is_sender,
      exists (select from list_removals join outreaches using (list_id) where person_id = people.id and job_id = ${campaignId ?? null}) as is_removed,
      outcome is not distinct from 'not_interested' or member_id is null and exists (
        select from list_rows
        join people named on named.tenant_id = people.tenant_id and named.member_id = list_rows.details->>'memberId'
        where list_rows.person_id = people.id and named.outcome = 'not_interested') as is_not_interested,
      case when outcome = 'meeting' then ${ms('outcome_at')}::float8 end as meeting_at,
      greatest(
        (select ${ms('max(sent_at)')} from messages join conversations on conversations.id = conversation_id where sender_id = people.id and ${IS_REPLY}),
        (select ${ms('at')} from contact_marks where person_id = people.id and kind = 'replied'))::float8 as replied_at,
      (select ${ms('at')}::float8 from contact_marks where person_id = people.id and kind = 'approached') as marked_at,
      coalesce((select json_agg(json_build_object(
        'campaignId', campaign_id, 'seq', seq, 'isOpen', ended_at is null,
        'isPaused', exists (select from jobs where jobs.id = job_id and jobs.status = 'paused'), 'contactedAt', ${ms('contacted_at')}, 'reason', reason))
        from campaign_leads where person_id = people.id), '[]') as leads,
      coalesce((select json_agg(json_build_object('accountId', account_id, 'state', state, 'sentAt', ${ms('sent_at')}))
        from invitations where person_id = people.id and direction = 'out'), '[]') as invitations,
      coalesce((select json_agg(json_build_object('at', ${ms('sent_at')}, 'token', origin_token, 'text', text, 'isInDoubt', is_in_doubt)) from (
        select sent_at, origin_token, text, false as is_in_doubt from (${SENT_TO_PEOPLE}) sent where person_id = people.id
        union all select first_sent_at, origin_token::text, text, ${IS_IN_DOUBT} from actions
          where person_id = people.id and type = 'send' and step_id is null and actions.status <> 'completed' and ${MAY_HAVE_REACHED}
        ) any_sent where sent_at > ${since}), '[]') as sent
    from people where id = ${oneOrAnyOf(personIds)}`.execute(db);
  return rows;
}

/** The texts and tokens of what campaigns have sent to a person, or may have. */
export async function findCampaignWrites(
  db: Db,
  personId: string,
  campaignId: string,
): Promise<{ token: string; text: string | null }[]> {
  const { rows } = await sql<{ token: string; text: string | null }>`
    select origin_token as token, text from actions join jobs on jobs.id = job_id
    where person_id = ${personId} and campaign_id is not null and (sends > 0 or campaign_id = ${campaignId})`.execute(
    db,
  );
  return rows;
}

/** The tenant's other accounts that have a thread, an invitation or a connection with a person. */
export function findOthersWhoKnow(db: Db, personId: string, { id }: Account): Promise<Account[]> {
  return db
    .selectFrom('accounts')
    .selectAll()
    .where('id', '!=', id)
    .where(sql<boolean>`id in (
      select account_id from relationships where person_id = ${personId} and degree = 1
      union select account_id from invitations where person_id = ${personId}
      union select account_id from participants join conversations on conversations.id = conversation_id where person_id = ${personId})`)
    .orderBy('seq')
    .execute();
}
