import { type Insertable, type Selectable, type SqlBool, sql } from 'kysely';
import { hasEnded } from '../domain/job.js';
import type { LeadFacts } from '../domain/lead.js';
import {
  LEAD_REASONS,
  type LeadReason,
  type LeadStatus,
  type TimelineEntry,
} from '../domain/outreach/outreach.js';
import type { Waiting } from '../domain/waiting.js';
import type { Db } from './database.js';
import { createJob, endJob, type Job, lockJob, updateJob, wakeJob } from './jobs.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Prospect = Selectable<Tables['prospects']>;

export interface LeadEnding {
  status: Exclude<LeadStatus, 'active' | 'held'>;
  reason?: LeadReason;
  message?: string;
}

export function insertProspect(
  tx: Tx,
  {
    lead,
    ...prospect
  }: Omit<Insertable<Tables['prospects']>, 'lead' | 'stepSince' | 'createdAt'> & { lead: LeadFacts },
): Promise<Prospect> {
  return tx.db
    .insertInto('prospects')
    .values({ ...prospect, lead: JSON.stringify(lead), stepSince: tx.now, createdAt: tx.now })
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Stores the job of a lead. Its campaign's workflow starts it, as a child. */
export function createLeadJob(tx: Tx, campaign: Job, id: string, accountId: string): Promise<void> {
  return createJob(tx, {
    id,
    tenantId: campaign.tenantId,
    accountId,
    campaignId: campaign.id,
    kind: 'lead',
    input: {},
    announce: false,
  });
}

export function findProspect(
  db: Db,
  by: { jobId: string } | { campaignId: string; personId: string },
): Promise<Prospect | undefined> {
  return db
    .selectFrom('prospects')
    .selectAll()
    .where((where) => where.and(by))
    .orderBy('seq')
    .executeTakeFirst();
}

export function listProspects(
  db: Db,
  by: { campaignId: string; status?: LeadStatus },
  page: PageQuery,
): Promise<Page<Prospect>> {
  return readPage(
    db
      .selectFrom('prospects')
      .selectAll()
      .where((where) => where.and(by)),
    page,
  );
}

/** Its campaign's lock guards the row, apart from the times of acceptance and reply, which the inbox sets. */
export async function saveProspect(
  tx: Tx,
  {
    id,
    seq: _seq,
    personId: _personId,
    lead,
    timeline,
    acceptedAt,
    repliedAt: _repliedAt,
    ...columns
  }: Prospect,
): Promise<void> {
  await tx.db
    .updateTable('prospects')
    .set({
      ...columns,
      lead: JSON.stringify(lead),
      timeline: JSON.stringify(timeline),
      acceptedAt: sql`coalesce(accepted_at, ${acceptedAt})`,
    })
    .where('id', '=', id)
    .execute();
}

export function noteOnTimeline(tx: Tx, prospect: Prospect, entry: Omit<TimelineEntry, 'at'>): void {
  prospect.timeline.push({ at: tx.now.toISOString(), ...entry });
}

export function endingColumns(
  tx: Tx,
  { status, reason, message }: LeadEnding,
): Pick<Prospect, 'status' | 'reason' | 'message' | 'atGate' | 'endedAt'> {
  return {
    status,
    reason: reason ?? null,
    message: message ?? (reason ? LEAD_REASONS[reason] : null),
    atGate: false,
    endedAt: tx.now,
  };
}

/** Takes the campaign locked. The first ending stands. */
export async function endProspect(
  tx: Tx,
  campaign: Job,
  prospect: Prospect,
  ending: LeadEnding,
): Promise<void> {
  if (prospect.endedAt) return;
  Object.assign(prospect, endingColumns(tx, ending));
  noteOnTimeline(tx, prospect, { what: `ended: ${ending.reason ?? ending.status}` });
  await saveProspect(tx, prospect);
  await updateJob(tx, campaign, { done: campaign.done + 1 });
  wakeJob(tx, campaign);
}

/** For a lead's job that was ended from outside: by the owner, or in Temporal. */
export async function endProspectOfJob(tx: Tx, { id, campaignId, error }: Job): Promise<void> {
  if (!campaignId) return;
  const campaign = await lockJob(tx, campaignId);
  const prospect = await findProspect(tx.db, { jobId: id });
  const ending: LeadEnding = error
    ? { status: 'failed', reason: 'action_failed', message: error.message }
    : { status: 'stopped', reason: hasEnded(campaign) ? 'campaign_ended' : 'stopped_by_owner' };
  if (prospect) await endProspect(tx, campaign, prospect, ending);
}

export interface OpenLead extends Pick<Prospect, 'accountId' | 'started' | 'atGate' | 'status'> {
  jobId: string;
  workflowId: string;
  waiting: Waiting | null;
}

/** Bounded by the senders' room, however long the list. */
export function findOpenLeads(db: Db, campaignId: string): Promise<OpenLead[]> {
  return db
    .selectFrom('prospects')
    .innerJoin('jobs', 'jobs.id', 'prospects.jobId')
    .select([
      'prospects.accountId',
      'started',
      'atGate',
      'prospects.status',
      'jobs.id as jobId',
      'workflowId',
      'waiting',
    ])
    .where('prospects.campaignId', '=', campaignId)
    .where('endedAt', 'is', null)
    .execute();
}

export async function wakeLeadsOf(
  tx: Tx,
  campaignId: string,
  isAffected: (lead: OpenLead) => boolean = () => true,
): Promise<void> {
  for (const lead of (await findOpenLeads(tx.db, campaignId)).filter(isAffected)) wakeJob(tx, lead);
}

/** After a campaign's end each lead stops itself. One whose workflow was never started is ended here. */
export async function stopLeadsOf(tx: Tx, campaign: Job): Promise<void> {
  for (const lead of await findOpenLeads(tx.db, campaign.id)) {
    if (!lead.started) await endJob(tx, await lockJob(tx, lead.jobId), { status: 'cancelled' });
    wakeJob(tx, lead);
  }
}

export function countAcceptance(
  db: Db,
  campaignId: string,
  { from, to }: { from: Date; to: Date },
): Promise<{ invited: number; accepted: number }> {
  return db
    .selectFrom('prospects')
    .select([
      sql<number>`count(*)`.as('invited'),
      sql<number>`count(coalesce(accepted_at, replied_at))`.as('accepted'),
    ])
    .where('campaignId', '=', campaignId)
    .where(sql<SqlBool>`invited_at between ${from} and ${to} and invitation <> 'found'`)
    .executeTakeFirstOrThrow();
}
