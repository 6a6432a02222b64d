import { type Insertable, type Selectable, type SqlBool, sql } from 'kysely';
import { findJobs, type Job } from '../../jobs/store/jobs.js';
import { reasonsOfClass } from '../../jobs/wait-reasons.js';
import type { Waiting } from '../../jobs/waiting.js';
import { MAY_HAVE_REACHED } from '../../pacing/store/pending.js';
import { isLeadFoundBy } from '../../people/store/search-conditions.js';
import { heldLinesOf } from '../../queue/store/entries.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { countsBefore } from '../duplicate-leads.js';
import type { LeadStatus } from '../outreach.js';
import { LEAD_REASONS } from '../outreach.js';
import { IS_UNREPORTED } from './lead-reports.js';

/** Someone whom a campaign has taken from its list, with the `facts` that the list gave. */
export type Lead = Selectable<Tables['campaignLeads']>;

export async function insertLead(
  tx: Tx,
  {
    facts,
    ...lead
  }: Omit<Insertable<Tables['campaignLeads']>, 'facts' | 'stepSince' | 'createdAt'> & Pick<Lead, 'facts'>,
): Promise<void> {
  // The caller holds the campaign's lock, so no two leads get the same number.
  const number = sql<number>`1 + coalesce((
    select number from campaign_leads where campaign_id = ${lead.campaignId} order by seq desc limit 1), 0)`;
  await tx.db
    .insertInto('campaignLeads')
    .values({ ...lead, number, facts: JSON.stringify(facts), stepSince: tx.now, createdAt: tx.now })
    .execute();
  tx.hooks.leadsChanged(tx, [lead.id]);
}

export async function findLead(
  db: Db,
  by: { id: string } | { jobId: string } | { campaignId: string; personId: string },
): Promise<Lead | undefined> {
  if ('personId' in by) return (await findLeadsOf(db, by.campaignId, [by.personId])).get(by.personId);
  return db
    .selectFrom('campaignLeads')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

/** An inbox counts a reply without the campaign's lock. With this lock, it does so wholly before the caller's work or after it. */
export async function lockLeadRow(tx: Tx, { id }: Lead): Promise<void> {
  await tx.db.selectFrom('campaignLeads').select('id').where('id', '=', id).forNoKeyUpdate().execute();
}

/** In all campaigns, the latest first. */
export async function findLeadsOfPerson(db: Db, personId: string): Promise<Lead[]> {
  return db
    .selectFrom('campaignLeads')
    .selectAll()
    .where('personId', '=', personId)
    .orderBy('seq', 'desc')
    .execute();
}

export type LeadWithJob = Lead & { job: Job | undefined };

/** Reads the leads and their jobs from one snapshot, so that a lead's step and its wait agree. Call it outside a transaction. */
export function listCampaignLeads(
  db: Db,
  { q, ...by }: { campaignId: string; status?: LeadStatus; id?: string; q?: string },
  page: PageQuery,
): Promise<Page<LeadWithJob>> {
  return db
    .transaction()
    .setIsolationLevel('repeatable read')
    .execute(async (snapshot) => {
      const leads = snapshot
        .selectFrom('campaignLeads')
        .selectAll()
        .where((where) => where.and(by))
        .where(isLeadFoundBy(q, 'campaignLeads.personId'));
      const { rows, nextCursor } = await readPage(leads, page);
      const jobs = await findJobs(
        snapshot,
        rows.flatMap(({ jobId }) => jobId ?? []),
      );
      const jobsById = new Map(jobs.map((job) => [job.id, job]));
      return { rows: rows.map((lead) => ({ ...lead, job: jobsById.get(lead.jobId ?? '') })), nextCursor };
    });
}

/** Its campaign's lock guards the row, apart from the times that the inbox sets or clears. */
export async function saveLead(
  tx: Tx,
  {
    id,
    seq: _seq,
    personId: _personId,
    facts,
    timeline,
    acceptedAt,
    passed,
    rewrites,
    questions,
    repliedAt: _repliedAt,
    interestedAt: _interestedAt,
    resumedAt: _resumedAt,
    revision: _revision,
    reportedStage: _reportedStage,
    reportedDigest: _reportedDigest,
    ...columns
  }: Lead,
): Promise<void> {
  const saved = await tx.db
    .updateTable('campaignLeads')
    .set({
      ...columns,
      facts: JSON.stringify(facts),
      timeline: JSON.stringify(timeline),
      passed: JSON.stringify(passed),
      rewrites: JSON.stringify(rewrites),
      questions: JSON.stringify(questions),
      acceptedAt: sql`coalesce(accepted_at, ${acceptedAt})`,
    })
    .where('id', '=', id)
    .returning(IS_UNREPORTED.as('isUnreported'))
    .executeTakeFirst();
  if (saved?.isUnreported) tx.hooks.leadsChanged(tx, [id]);
}

export async function noteResumption(tx: Tx, lead: Lead): Promise<void> {
  lead.resumedAt = tx.now;
  await tx.db.updateTable('campaignLeads').set({ resumedAt: tx.now }).where('id', '=', lead.id).execute();
}

/** By person. After a merge a person can have two leads, of which this gives the one that counts. */
export async function findLeadsOf(
  db: Db,
  campaignId: string,
  personIds: readonly string[],
): Promise<Map<string, Lead>> {
  const rows = await db
    .selectFrom('campaignLeads')
    .selectAll()
    .where('campaignId', '=', campaignId)
    .where(sql<SqlBool>`person_id = any(${personIds})`)
    .select(
      sql<boolean>`exists (select from jobs where jobs.id = job_id and jobs.status = 'paused')`.as(
        'isPaused',
      ),
    )
    .execute();
  const claims = rows.map(({ isPaused, ...lead }) => ({
    lead,
    seq: lead.seq,
    isPaused,
    isOpen: lead.endedAt === null,
    isContacted: lead.contactedAt !== null,
    isDuplicate: lead.reason === 'duplicate',
  }));
  // A map keeps the last entry for each key, so the lead that counts is sorted last.
  claims.sort((one, other) => (countsBefore(one, other) ? 1 : -1));
  return new Map(claims.map(({ lead }) => [lead.personId, lead]));
}

export interface OpenLead
  extends Pick<
    Lead,
    | 'accountId'
    | 'started'
    | 'atGate'
    | 'status'
    | 'stepId'
    | 'invitation'
    | 'contactedAt'
    | 'profileRead'
    | 'createdAt'
  > {
  isConnected: boolean;
  /** The user chose its present sender for it. */
  hasChosenSender: boolean;
  jobId: string;
  workflowId: string;
  /** For a parked lead, this is the wait of its line if that is a lasting one. */
  waiting: Waiting | null;
}

const IS_CONNECTED = sql<boolean>`exists (select from relationships where person_id = campaign_leads.person_id and account_id = campaign_leads.account_id and degree = 1)`;

/** Bounded by the senders' room, however long the list. */
export async function findOpenLeads(db: Db, campaignId: string): Promise<OpenLead[]> {
  const { rows } = await sql<OpenLead>`
    select campaign_leads.account_id, started, at_gate, campaign_leads.status, step_id, invitation, profile_read,
      campaign_leads.created_at, job_id, workflow_id, coalesce(line_waiting, waiting) as waiting,
      ${IS_CONNECTED} as is_connected, contacted_at,
      facts#>>'{details,senderId}' = campaign_leads.account_id::text is true as has_chosen_sender
    from campaign_leads join jobs on jobs.id = job_id
      left join ${heldLinesOf(sql`campaign_id = ${campaignId}`)} on parked_id = job_id
    where campaign_leads.campaign_id = ${campaignId} and ended_at is null`.execute(db);
  return rows;
}

export function countAcceptance(
  db: Db,
  campaignId: string,
  { from, to }: { from: Date; to: Date },
): Promise<{ invited: number; accepted: number }> {
  return db
    .selectFrom('campaignLeads')
    .select([
      sql<number>`count(*)`.as('invited'),
      sql<number>`count(coalesce(accepted_at, replied_at))`.as('accepted'),
    ])
    .where('campaignId', '=', campaignId)
    .where(
      sql<SqlBool>`invited_at between ${from} and ${to} and invitation is not null and invitation_found_at is null`,
    )
    .executeTakeFirstOrThrow();
}

/** The leads that stand before a sender's gate, apart from those that wait for a budget. */
export async function countAtGate(db: Db, { campaignId, accountId }: Lead): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from campaign_leads join jobs on jobs.id = job_id
      left join ${heldLinesOf(sql`campaign_id = ${campaignId}`)} on parked_id = job_id
    where campaign_leads.campaign_id = ${campaignId} and campaign_leads.account_id = ${accountId} and ended_at is null and at_gate
      and coalesce(line_waiting->>'reason', waiting->>'reason', '') <> all(${reasonsOfClass('budget')})`.execute(
    db,
  );
  return rows[0]?.count ?? 0;
}

/** The lasting wait of a parked lead's line, if it has one. */
export async function findWaitOfLine(db: Db, { campaignId, jobId }: Lead): Promise<Waiting | null> {
  const { rows } = await sql<{ lineWaiting: Waiting }>`
    select line_waiting from ${heldLinesOf(sql`campaign_id = ${campaignId}`)} where parked_id = ${jobId}`.execute(
    db,
  );
  return rows[0]?.lineWaiting ?? null;
}

/** How many of a campaign's leads are in a queue with nothing but other work and gaps before their turns. */
export async function countLeadsInLine(db: Db, campaignId: string): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from queue_entries join jobs on jobs.id = job_id
      left join ${heldLinesOf(sql`campaign_id = ${campaignId}`)} on parked_id = job_id
    where campaign_id = ${campaignId} and status = 'running'
      and coalesce(line_waiting, waiting)->>'reason' = any(${reasonsOfClass('turn')})`.execute(db);
  return rows[0]?.count ?? 0;
}

/** After a write that turned out not to have arrived. */
export async function recountContact(tx: Tx, jobId: string): Promise<void> {
  await sql`
    update campaign_leads set contacted_at = null where job_id = ${jobId} and not exists (
      select from actions join jobs on jobs.id = actions.job_id
      where actions.person_id = campaign_leads.person_id and jobs.campaign_id = campaign_leads.campaign_id and type <> 'visit' and ${MAY_HAVE_REACHED})`.execute(
    tx.db,
  );
}

/** So that the one lead which the owner retries is not held back by another that is the same person. */
export async function demoteDuplicates(tx: Tx, { id, campaignId, personId }: Lead): Promise<void> {
  const demoted = await tx.db
    .updateTable('campaignLeads')
    .set({ reason: 'duplicate', message: LEAD_REASONS.duplicate })
    .where((where) => where.and({ campaignId, personId }))
    .where('id', '!=', id)
    .where('endedAt', 'is not', null)
    .returning('id')
    .execute();
  tx.hooks.leadsChanged(
    tx,
    demoted.map((lead) => lead.id),
  );
}

/** The people who have an open lead in any of the tenant's campaigns. */
export async function findPeopleUnderWay(db: Db, tenantId: string): Promise<string[]> {
  const { rows } = await sql<{ personId: string }>`
    select distinct person_id from campaign_leads join jobs on jobs.id = job_id
    where tenant_id = ${tenantId} and ended_at is null`.execute(db);
  return rows.map(({ personId }) => personId);
}
