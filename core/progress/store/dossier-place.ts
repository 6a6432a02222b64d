import { type RawBuilder, sql } from 'kysely';
import { LEADING } from '../../dossiers/seniority.js';

/** The `DossierCounts` of the row of `dossiers` that has this alias. */
function countsOf(alias: string): RawBuilder<unknown> {
  const findings = sql.ref(`${alias}.findings`);
  return sql`(
    select jsonb_build_object(
      'staffCount', ${findings}->'company'->'staffCount',
      'staffPages', ${findings}->'census'->'pages',
      'openJobs', ${findings}->'openings'->'total',
      'openJobsRead', jsonb_array_length(${findings}->'openings'->'items'),
      'leaders', count(*),
      'leadersRead', count(*) filter (where looked_up),
      'distantLeaders', count(*) filter (
        where degree = 2 and not introducers_searched
          and not exists (select from acquaintances where person_id = staff.person_id and through_id is not null)),
      'introducerSearches', count(*) filter (where introducers_searched))
    from dossier_people staff
    where dossier_id = ${sql.ref(`${alias}.job_id`)} and (seniority = any(${LEADING}) or looked_up or was_leader))`;
}

/** For a query on `jobs`: the job's `DossierPlace`, or null if it is no dossier. An earlier dossier counts if it read all its people. */
export const DOSSIER_PLACE = sql`(
  select ${countsOf('own')} || jsonb_build_object('earlier', (
    select ${countsOf('earlier')}
    from dossiers earlier join jobs ended on ended.id = earlier.job_id
    where earlier.tenant_id = own.tenant_id
      and earlier.company_id = coalesce(own.company_id, jobs.input->'company'->>'companyId')
      and ended.account_id = jobs.account_id
      and ended.result->'sections'->'people'->>'status' in ('complete', 'empty')
    order by ended.seq desc limit 1))
  from dossiers own where own.job_id = jobs.id)`;
