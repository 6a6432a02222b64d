import { sql } from 'kysely';
import { isSameText } from '../../inbox/messaging.js';
import { findBanned } from '../../people/do-not-contact.js';
import type { Db } from '../../store/database.js';
import { DAY } from '../../time.js';
import type { LeadReason, OutreachSettings } from '../outreach.js';
import type { Lead } from './leads.js';

export interface Approach {
  tenantId: string;
  /** Null for a preview. */
  campaignId: string | null;
  senderIds: readonly string[];
  settings: OutreachSettings;
  now: Date;
}

/** Why each of these people may not be approached. With `lead`, its person is judged as already in the campaign. */
export async function findObstacles(
  db: Db,
  { tenantId, campaignId, senderIds, settings, now }: Approach,
  personIds: readonly string[],
  lead?: Lead,
): Promise<Map<string, LeadReason>> {
  const daysAgo = (days: number): Date => new Date(now.getTime() - days * DAY);
  const repliesSince =
    settings.forgetRepliesAfterDays === null ? new Date(0) : daysAgo(settings.forgetRepliesAfterDays);
  const cooldownSince = settings.cooldownDays > 0 ? daysAgo(settings.cooldownDays) : null;
  const seq = lead?.seq ?? Number.MAX_SAFE_INTEGER;
  // Of two leads for one person, the one that has written goes on, or else the older.
  const goesFirst = sql`(contacted_at is not null or prospects.seq < ${seq})`;
  const others = sql`select from prospects where person_id = people.id and prospects.seq <> ${seq}`;
  const { rows } = await sql<{ id: string; reason: LeadReason | null }>`
    select id, case
      when exists (
        select from messages join conversations on conversations.id = conversation_id
        where sender_id = people.id and not messages.sponsored and form <> 'system'
          and sent_at > case when is_group then ${lead?.createdAt ?? now}::timestamptz else ${repliesSince} end
      ) or exists (select from contact_marks where person_id = people.id and kind = 'replied' and at > ${repliesSince}) then 'has_replied'
      when ${Boolean(lead?.contactedAt)} then null
      when exists (select from accounts where id = any(${senderIds}) and (member_id = people.member_id or public_id = people.public_id)) then 'own_account'
      when exists (${others} and campaign_id = ${campaignId} and ${goesFirst}) then 'duplicate'
      when ${settings.exclusive} and exists (${others} and ended_at is null and ${goesFirst}) then 'in_other_campaign'
      when exists (${others} and contacted_at > ${cooldownSince}) or exists (
        select from invitations where person_id = people.id and direction = 'out' and sent_at > ${cooldownSince}
          and (state = 'closed' or (state = 'pending' and account_id <> all(${senderIds})))
      ) or exists (select from contact_marks where person_id = people.id and at > ${cooldownSince}) then 'recently_contacted'
    end as reason from people where id = any(${personIds})`.execute(db);
  const banned = await findBanned(db, tenantId, personIds);
  return new Map(
    rows.flatMap(({ id, reason }) =>
      banned.has(id) ? [[id, 'do_not_contact']] : reason ? [[id, reason]] : [],
    ),
  );
}

/** Whether anyone of the tenant has written to a lead since it began, other than through its own sequence. */
export async function hasOwnerWritten(db: Db, { personId, campaignId, createdAt }: Lead): Promise<boolean> {
  const { rows } = await sql<{ text: string; ownTexts: string[] }>`
    with own as (
      select origin_token::text, text from actions join jobs on jobs.id = job_id
      where person_id = ${personId} and campaign_id is not null and (sends > 0 or campaign_id = ${campaignId}))
    select text, array(
      select text from own where text is not null union select note from invitations where person_id = ${personId} and note is not null
    ) as own_texts
    from messages join conversations on conversations.id = conversation_id
    where conversation_id in (select conversation_id from participants where person_id = ${personId})
      and not is_group and direction = 'out' and form <> 'system' and sent_at > ${createdAt}
      and coalesce(origin_token, '') not in (select origin_token from own)`.execute(db);
  // An invitation's note shows as a message with no token, and LinkedIn may drop a message's token.
  return rows.some(({ text, ownTexts }) => !ownTexts.some((own) => isSameText(own, text)));
}

/** The sender, if any, that each person is already connected to or invited by. */
export async function findTies(
  db: Db,
  senderIds: readonly string[],
  personIds: readonly string[],
): Promise<Map<string, { accountId: string; connected: boolean }>> {
  const { rows } = await sql<{ personId: string; accountId: string; connected: boolean }>`
    select person_id, account_id, false as connected from invitations
      where person_id = any(${personIds}) and account_id = any(${senderIds}) and direction = 'out' and state = 'pending'
    union all select person_id, account_id, true from relationships
      where person_id = any(${personIds}) and account_id = any(${senderIds}) and degree = 1`.execute(db);
  return new Map(rows.map(({ personId, ...tie }) => [personId, tie]));
}
