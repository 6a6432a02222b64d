import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Job } from '../../jobs/store/jobs.js';
import { aboutPerson } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { Staff } from '../compile.js';
import type { Findings } from '../dossier.js';
import { LEADING, SENIORITIES } from '../seniority.js';

export type StoredDossier = Selectable<Tables['dossiers']>;
export type StaffRow = Selectable<Tables['dossierPeople']>;

export function getDossier(db: Db, jobId: string): Promise<StoredDossier> {
  return db.selectFrom('dossiers').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

export async function saveFindings(tx: Tx, jobId: string, findings: Partial<Findings>): Promise<void> {
  await tx.db
    .updateTable('dossiers')
    .set({ findings: sql`findings || ${JSON.stringify(findings)}::jsonb` })
    .where('jobId', '=', jobId)
    .execute();
}

/**
 * Ties a dossier to its account's last one of the company, whose leaders count as not seen until they are. Another account's is not
 * its to show, and saw the company through another network.
 */
export async function linkToPrevious(
  tx: Tx,
  { id, tenantId, accountId }: Job,
  companyId: string,
): Promise<void> {
  const previous = await tx.db
    .selectFrom('dossiers')
    .innerJoin('jobs', 'jobs.id', 'dossiers.jobId')
    .select('id')
    .where((where) => where.and({ 'dossiers.tenantId': tenantId, accountId, companyId, status: 'completed' }))
    .orderBy('seq', 'desc')
    .executeTakeFirst();
  await tx.db
    .updateTable('dossiers')
    .set({ companyId, previousId: previous?.id })
    .where('jobId', '=', id)
    .execute();
  await sql`
    insert into dossier_people (dossier_id, person_id, title, location, seniority, job_function, standing)
    select ${id}, person_id, title, location, seniority, job_function, 'not_seen' from dossier_people
    where dossier_id = ${previous?.id ?? null} and seniority = any(${LEADING}) and standing <> 'left' order by seq`.execute(
    tx.db,
  );
}

export async function saveStaff(tx: Tx, rows: readonly Insertable<Tables['dossierPeople']>[]): Promise<void> {
  if (rows.length === 0) return;
  const fresh = (['title', 'location', 'degree', 'seniority', 'jobFunction', 'standing'] as const).map(
    (name) => [name, sql.ref(`excluded.${name}`)],
  );
  await tx.db
    .insertInto('dossierPeople')
    .values([...new Map(rows.map((row) => [row.personId, row])).values()])
    .onConflict((conflict) =>
      conflict.columns(['personId', 'dossierId']).doUpdateSet(Object.fromEntries(fresh)),
    )
    .execute();
}

export async function updateStaff(
  tx: Tx,
  { dossierId, personId }: StaffRow,
  change: Updateable<Tables['dossierPeople']>,
): Promise<void> {
  await tx.db
    .updateTable('dossierPeople')
    .set(change)
    .where((where) => where.and({ dossierId, personId }))
    .execute();
}

/** Most senior first, and with anyone already looked up, whom the profile may have shown to be no leader. */
export function findLeaders(db: Db, dossierId: string): Promise<StaffRow[]> {
  return db
    .selectFrom('dossierPeople')
    .selectAll()
    .where('dossierId', '=', dossierId)
    .where((where) => where.or([where('seniority', 'in', LEADING), where('lookedUp', '=', true)]))
    .orderBy(sql`array_position(${SENIORITIES}::text[], seniority)`)
    .orderBy('seq')
    .execute();
}

export async function findStaff(db: Db, dossierId: string): Promise<Staff[]> {
  const rows = await db
    .selectFrom('dossierPeople')
    .innerJoin('people', 'people.id', 'dossierPeople.personId')
    .selectAll('people')
    .select([
      'title',
      'dossierPeople.location as place',
      'degree',
      'seniority',
      'jobFunction',
      'standing',
      'lookedUp',
    ])
    .where('dossierId', '=', dossierId)
    .orderBy('dossierPeople.seq')
    .execute();
  return rows.map(({ title, place, degree, seniority, jobFunction, standing, lookedUp, ...person }) => ({
    ...aboutPerson(person),
    title,
    location: place,
    degree,
    seniority,
    function: jobFunction,
    standing,
    lookedUp,
  }));
}
