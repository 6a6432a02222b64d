import { type RawBuilder, sql } from 'kysely';
import { isCampaign } from '../../jobs/job.js';
import type { Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import type { JobSubject, RelatedNames } from '../subject.js';

const COMPANY_SLUG = sql`coalesce(dossiers.findings#>>'{company,slug}', jobs.input#>>'{company,companySlug}')`;

/** For jobs whose workflows are about to start. */
export async function findJobSubjects(db: Db, jobIds: readonly string[]): Promise<Map<string, JobSubject>> {
  if (jobIds.length === 0) return new Map();
  // A job that connects a new account has no account yet.
  const { rows } = await sql<JobSubject & { id: string }>`
    select jobs.id, jobs.kind, jobs.name as job_name, campaigns.name as campaign_name, schedules.name as schedule_name,
      campaign_leads.number as lead_number,
      coalesce(accounts.user_id, case when jobs.kind = 'session' then jobs.input->>'userId' end) as user_id,
      ${COMPANY_SLUG} as company_slug
    from jobs
      left join accounts on accounts.id = jobs.account_id
      left join jobs campaigns on campaigns.id = jobs.campaign_id
      left join campaign_leads on campaign_leads.job_id = jobs.id
      left join schedules on schedules.id = jobs.schedule_id
      left join dossiers on dossiers.job_id = jobs.id
    where jobs.id = any(${jobIds})`.execute(db);
  return new Map(rows.map(({ id, ...subject }) => [id, subject]));
}

function queryOfRelatedNames(job: Job): RawBuilder<RelatedNames> | undefined {
  if (job.kind === 'lead')
    return sql`
      select name as campaign_name, (select number from campaign_leads where job_id = ${job.id}) as lead_number
      from jobs where id = ${job.campaignId}`;
  if (job.kind === 'dossier')
    return sql`
      select ${COMPANY_SLUG} as company_slug from jobs left join dossiers on dossiers.job_id = jobs.id
      where jobs.id = ${job.id}`;
  if (isCampaign(job) || !job.scheduleId) return undefined;
  return sql`select name as schedule_name from schedules where id = ${job.scheduleId}`;
}

/** Only a lead, a dossier and a schedule's run need a query. */
export async function findRelatedNames(db: Db, job: Job): Promise<RelatedNames> {
  return (await queryOfRelatedNames(job)?.execute(db))?.rows[0] ?? {};
}

export async function findUserId(db: Db, accountId: string | null | undefined): Promise<string | null> {
  if (!accountId) return null;
  const account = await db
    .selectFrom('accounts')
    .select('userId')
    .where('id', '=', accountId)
    .executeTakeFirst();
  return account?.userId ?? null;
}
