import { sql } from 'kysely';
import type { Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Build } from '../changes.js';
import { LEADING } from '../seniority.js';
import type { Sighting } from '../staff.js';

// An account's dossiers of one company form a chain through `previous_id`. Each link had ended before the next one read a section.

const HAS_READ = {
  headCount: sql`findings->'company'->>'staffCount' is not null`,
  jobs: sql`findings->'openings'->'nextStart' <> '0'`,
  people: sql`findings->'census'->'pages' <> '0'`,
};

/** Ties a dossier to its account's last one of the company. Another account's is not its to show, and saw another network. */
export async function linkToPrevious(tx: Tx, { id, accountId }: Job): Promise<void> {
  await sql`
    update dossiers own set previous_id = (
      select id from dossiers join jobs on id = job_id
      where dossiers.tenant_id = own.tenant_id and company_id = own.company_id
        and account_id = ${accountId} and status = 'completed'
      order by status_changed_at desc, seq desc limit 1)
    where job_id = ${id}`.execute(tx.db);
}

/** The dossiers before this one that read at least a part of a section, the latest first. */
export async function findEarlierBuilds(
  db: Db,
  dossierId: string,
  section: keyof typeof HAS_READ,
  limit: number,
): Promise<Build[]> {
  const { rows } = await sql<Build>`
    with recursive chain as (
      select job_id, previous_id, false as has_read, 0 as found from dossiers where job_id = ${dossierId}
      union all
      select dossiers.job_id, dossiers.previous_id, ${HAS_READ[section]}, found + (${HAS_READ[section]})::int
      from chain join dossiers on dossiers.job_id = chain.previous_id
      where found < ${limit})
    select id, created_at as started_at, coalesce(last_turn_at, created_at) as at, findings,
      (select count(*) from dossier_people where dossier_id = id and standing = 'seen') as visible
    from chain join dossiers using (job_id) join jobs on id = job_id
    where has_read order by found`.execute(db);
  return rows;
}

/** The leaders of the last dossier that read the people count as not seen, until this one sees them. */
export async function carryLeadersOver(tx: Tx, dossierId: string): Promise<void> {
  const [last] = await findEarlierBuilds(tx.db, dossierId, 'people', 1);
  if (!last) return;
  await sql`
    insert into dossier_people (
      dossier_id, person_id, title, headline_title, is_title_confirmed, location, seniority, job_function, standing, was_leader)
    select ${dossierId}, person_id, title, headline_title, is_title_confirmed, location, seniority, job_function, 'not_seen', true
    from dossier_people
    where dossier_id = ${last.id} and seniority = any(${LEADING}) and standing <> 'left'
    order by seq
    on conflict do nothing`.execute(tx.db);
}

/** How the first of the `earlier` dossiers that has them saw each present or former leader of this one, by person id. */
export async function findSightings(
  db: Db,
  dossierId: string,
  earlier: readonly Build[],
): Promise<Map<string, Sighting>> {
  const ids = earlier.map(({ id }) => id);
  const { rows } = await sql<Sighting & { personId: string }>`
    select distinct on (person_id)
      person_id, title, seniority, job_function as function, standing, headline_title, is_title_confirmed
    from dossier_people
    where dossier_id = any(${ids}::uuid[]) and person_id in (
      select person_id from dossier_people
      where dossier_id = ${dossierId} and (was_leader or seniority = any(${LEADING})))
    order by person_id, array_position(${ids}::uuid[], dossier_id)`.execute(db);
  return new Map(rows.map((row) => [row.personId, row]));
}
