import { createHash, randomUUID } from 'node:crypto';
import { type SqlBool, sql } from 'kysely';
import { AndanteError } from '../../errors.js';
import { Secret } from '../../secret.js';
import type { Db } from '../../store/database.js';
import { openColumn, sealColumn } from '../../store/sealed-columns.js';
import type { Tx } from '../../store/store.js';
import { memberNumberOf } from '../member-number.js';
import { idsOf, type PersonRef } from '../person.js';

export const ERASED = new AndanteError(
  'erased',
  'This person was erased, and is not read or contacted again.',
  'Leave them out.',
);

/** The refusal to store an erased person. It rolls its transaction back, although the ids that were seen must be erased too. */
export class ErasedPersonSeen extends AndanteError {
  readonly #tenantId: string;
  /** This is private so that no log shows it. */
  readonly #seen: PersonRef;

  constructor(tenantId: string, seen: PersonRef) {
    super(ERASED.code, ERASED.message, ERASED.action);
    this.#tenantId = tenantId;
    this.#seen = seen;
  }

  extendErasure(tx: Tx): void {
    tx.beforeCommit(() => tx.hooks.erasedPersonSeen(tx, this.#tenantId, this.#seen));
  }
}

/** Salted with the tenant, so that one tenant's markers say nothing of another's. */
function hashOf(tenantId: string, marker: string): string {
  return createHash('sha256').update(`${tenantId} ${marker}`).digest('base64url');
}

/** Recognises a Sales Navigator id that was never seen beside the person's other ids. */
const numberMarker = (id: string): string => `memberNumber ${memberNumberOf(id)}`;

/** Says that the member id behind an erased public id is known. Any other member who is seen with it has taken it over. */
const resolvedMarker = (publicId: string): string => `resolved ${publicId}`;

function markersOf(person: PersonRef): string[] {
  const { memberId, salesNavId, publicId } = person;
  return [
    ...idsOf(person),
    ...[memberId, salesNavId].flatMap((id) => (id ? numberMarker(id) : [])),
    ...(memberId && publicId ? [resolvedMarker(publicId)] : []),
  ];
}

function isErasedBy(isMarked: (marker: string) => boolean, person: PersonRef): boolean {
  const { memberId, salesNavId, publicId } = person;
  if (salesNavId && isMarked(numberMarker(salesNavId))) return true;
  const goesByMemberId = memberId && publicId && isMarked(resolvedMarker(publicId));
  return idsOf(goesByMemberId ? { memberId, salesNavId } : person).some(isMarked);
}

/** Says whether any of it was not known before. */
export async function markErased(tx: Tx, tenantId: string, person: PersonRef): Promise<boolean> {
  const hashes = markersOf(person).map((marker) => hashOf(tenantId, marker));
  const { rows } = await sql`
    insert into erased (tenant_id, hash) select ${tenantId}, unnest(${hashes}::text[])
    on conflict do nothing returning hash`.execute(tx.db);
  return rows.length > 0;
}

export async function withoutErased<T extends PersonRef>(
  db: Db,
  tenantId: string,
  people: readonly T[],
): Promise<readonly T[]> {
  const ofTenant = db.selectFrom('erased').select('hash').where('tenantId', '=', tenantId);
  // Most tenants have erased nobody, and are spared the hashing of a large batch.
  if (people.length === 0 || (people.length > 100 && !(await ofTenant.limit(1).executeTakeFirst())))
    return people;
  const hashes = people.flatMap(markersOf).map((marker) => hashOf(tenantId, marker));
  const found = new Set(
    (await ofTenant.where(sql<SqlBool>`hash = any(${hashes})`).execute()).map(({ hash }) => hash),
  );
  if (found.size === 0) return people;
  return people.filter((person) => !isErasedBy((marker) => found.has(hashOf(tenantId, marker)), person));
}

export async function assertNotErased(db: Db, tenantId: string, person: PersonRef): Promise<void> {
  if ((await withoutErased(db, tenantId, [person])).length === 0) throw ERASED;
}

export async function addPendingErasure(
  tx: Tx,
  tenantId: string,
  { publicId, memberId, salesNavId }: PersonRef,
): Promise<void> {
  const id = randomUUID();
  const sealedPerson = sealColumn(
    tx.cipher,
    'pendingErasures.sealedPerson',
    id,
    new Secret(JSON.stringify({ publicId, memberId, salesNavId })),
  );
  await tx.db
    .insertInto('pendingErasures')
    .values({ id, tenantId, sealedPerson, createdAt: tx.now })
    .execute();
}

export async function findPendingErasure(
  { db, cipher }: Tx,
  tenantId: string,
): Promise<{ id: string; person: PersonRef } | undefined> {
  const row = await db
    .selectFrom('pendingErasures')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();
  return (
    row && {
      id: row.id,
      person: JSON.parse(
        openColumn(cipher, 'pendingErasures.sealedPerson', row.id, row.sealedPerson).reveal(),
      ),
    }
  );
}

export async function removePendingErasure(tx: Tx, id: string): Promise<void> {
  await tx.db.deleteFrom('pendingErasures').where('id', '=', id).execute();
}

/** Removes the pending erasures that no key can decrypt, and counts them. The markers of their known ids stay. */
export async function removeUnreadableErasures(tx: Tx, tenantId: string): Promise<number> {
  const pending = await tx.db
    .selectFrom('pendingErasures')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .execute();
  const unreadable = pending.filter(({ sealedPerson }) => !tx.cipher.canOpen(sealedPerson));
  for (const { id } of unreadable) await removePendingErasure(tx, id);
  return unreadable.length;
}
