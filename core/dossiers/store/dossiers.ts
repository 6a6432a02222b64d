import { type Insertable, type Selectable, sql, type Updateable } from 'kysely';
import type { Company } from '../../companies/company.js';
import { aboutPerson } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { Findings } from '../dossier.js';
import { LEADING, SENIORITIES } from '../seniority.js';
import type { Staff } from '../staff.js';

type StoredDossier = Selectable<Tables['dossiers']>;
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

export async function saveCompany(tx: Tx, jobId: string, company: Company): Promise<void> {
  await saveFindings(tx, jobId, { company });
  await tx.db
    .updateTable('dossiers')
    .set({ companyId: company.companyId })
    .where('jobId', '=', jobId)
    .execute();
}

export async function saveStaff(tx: Tx, rows: readonly Insertable<Tables['dossierPeople']>[]): Promise<void> {
  if (rows.length === 0) return;
  const fresh = (
    [
      'title',
      'headlineTitle',
      'isTitleConfirmed',
      'location',
      'degree',
      'seniority',
      'jobFunction',
      'standing',
    ] as const
  ).map((name) => [name, sql.ref(`excluded.${name}`)]);
  await tx.db
    .insertInto('dossierPeople')
    .values([...new Map(rows.map((row) => [row.personId, row])).values()])
    .onConflict((conflict) =>
      conflict.columns(['personId', 'dossierId']).doUpdateSet(Object.fromEntries(fresh)),
    )
    .execute();
}

/** Says whether the row was still there. */
export async function updateStaff(
  tx: Tx,
  { dossierId, personId }: StaffRow,
  change: Updateable<Tables['dossierPeople']>,
): Promise<boolean> {
  const { numUpdatedRows } = await tx.db
    .updateTable('dossierPeople')
    .set(change)
    .where((where) => where.and({ dossierId, personId }))
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

/** Most senior first. It includes the earlier leaders, and anyone whose profile has shown them to be no leader. */
export function findLeaders(db: Db, dossierId: string): Promise<StaffRow[]> {
  return db
    .selectFrom('dossierPeople')
    .selectAll()
    .where('dossierId', '=', dossierId)
    .where((where) =>
      where.or([
        where('seniority', 'in', LEADING),
        where('lookedUp', '=', true),
        where('wasLeader', '=', true),
      ]),
    )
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
      'headlineTitle',
      'isTitleConfirmed',
      'lookedUp',
      'introducersSearched',
    ])
    .where('dossierId', '=', dossierId)
    .orderBy('dossierPeople.seq')
    .execute();
  return rows.map((row) => ({
    ...aboutPerson(row),
    title: row.title,
    location: row.place,
    degree: row.degree,
    seniority: row.seniority,
    function: row.jobFunction,
    standing: row.standing,
    headlineTitle: row.headlineTitle,
    isTitleConfirmed: row.isTitleConfirmed,
    lookedUp: row.lookedUp,
    introducersSearched: row.introducersSearched,
  }));
}
