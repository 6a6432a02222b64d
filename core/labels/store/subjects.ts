import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { JobSubject } from '../subject.js';

export async function findJobSubjects(db: Db, jobIds: readonly string[]): Promise<Map<string, JobSubject>> {
  if (jobIds.length === 0) return new Map();
  // A job that connects a new account has no account yet.
  const { rows } = await sql<JobSubject & { id: string }>`
    select jobs.id, jobs.kind, jobs.name as job_name, campaigns.name as campaign_name, schedules.name as schedule_name,
      campaign_leads.number as lead_number,
      coalesce(accounts.user_id, case when jobs.kind = 'session' then jobs.input->>'userId' end) as user_id,
      coalesce(dossiers.findings#>>'{company,slug}', jobs.input#>>'{company,companySlug}') as company_slug
    from jobs
      left join accounts on accounts.id = jobs.account_id
      left join jobs campaigns on campaigns.id = jobs.campaign_id
      left join campaign_leads on campaign_leads.job_id = jobs.id
      left join schedules on schedules.id = jobs.schedule_id
      left join dossiers on dossiers.job_id = jobs.id
    where jobs.id = any(${jobIds})`.execute(db);
  return new Map(rows.map(({ id, ...subject }) => [id, subject]));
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
