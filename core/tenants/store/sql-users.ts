import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import { SQL_ROLE_PREFIX } from '../../store/sql-sessions.js';
import type { Tx } from '../../store/store.js';

export type SqlUser = Selectable<Tables['sqlUsers']> & { canLogIn: boolean };

/** What decides how a role is made on this server. */
export interface Server {
  /** Andante's own role. */
  owner: string;
  database: string;
  schema: string;
  mayCreateRoles: boolean;
  mayAnyoneConnect: boolean;
  mayAnyoneCreateObjects: boolean;
}

export async function describeServer(db: Db): Promise<Server> {
  const { rows } = await sql<Server>`
    select rolname as owner, current_database() as database, current_schema() as schema,
      rolsuper or rolcreaterole as may_create_roles,
      has_database_privilege('public', current_database(), 'connect') as may_anyone_connect,
      has_schema_privilege('public', current_schema(), 'create') as may_anyone_create_objects
    from pg_roles where rolname = current_user`.execute(db);
  return rows[0] as Server;
}

export function findSqlUser(db: Db, tenantId: string): Promise<SqlUser | undefined> {
  return db
    .selectFrom('sqlUsers')
    .selectAll()
    .select(sql<boolean>`exists (select from pg_roles where rolname = role and rolcanlogin)`.as('canLogIn'))
    .where('tenantId', '=', tenantId)
    .executeTakeFirst();
}

/** The views stop showing rows to the role that this replaces. */
export async function saveSqlUser(tx: Tx, tenantId: string, role: string): Promise<void> {
  await tx.db
    .insertInto('sqlUsers')
    .values({ tenantId, role, createdAt: tx.now })
    .onConflict((conflict) => conflict.column('tenantId').doUpdateSet({ role, createdAt: tx.now }))
    .execute();
}

export async function deleteSqlUser(tx: Tx, tenantId: string): Promise<boolean> {
  const deleted = await tx.db.deleteFrom('sqlUsers').where('tenantId', '=', tenantId).executeTakeFirst();
  return deleted.numDeletedRows > 0n;
}

/** Roles belong to the whole server. The database's name is part of the prefix, so a copy of it never drops the original's roles. */
export async function rolePrefixOf(db: Db, tenantId: string): Promise<string> {
  const { rows } = await sql<{ digest: string }>`
    select left(md5(current_database() || ${tenantId}), 10) as digest`.execute(db);
  return `${SQL_ROLE_PREFIX}${rows[0]?.digest}_`;
}

/** The roles that were made for a tenant and are no longer its SQL user, also those that a restored database never knew. */
export async function findFormerRoles(db: Db, tenantId: string): Promise<string[]> {
  const { rows } = await sql<{ role: string }>`
    select rolname as role from pg_roles
    where starts_with(rolname, ${await rolePrefixOf(db, tenantId)}) and rolname not in (select role from sql_users)
    order by rolname`.execute(db);
  return rows.map(({ role }) => role);
}

/** A dump that was restored with `--no-acl` has lost the grants that the migration made. */
export async function reopenViews(tx: Tx): Promise<void> {
  const { rows } = await sql<{ name: string }>`
    select distinct ev_class::regclass::text as name from pg_rewrite join pg_depend on objid = pg_rewrite.oid
    where refobjid = 'sql_users'::regclass and not has_table_privilege('public', ev_class, 'select')`.execute(
    tx.db,
  );
  if (rows.length === 0) return;
  await runStatements(tx, [
    'grant usage on schema reporting to public',
    `grant select on ${rows.map(({ name }) => name).join(', ')} to public`,
  ]);
}

export async function runStatements(tx: Tx, statements: readonly string[]): Promise<void> {
  for (const statement of statements) await sql.raw(statement).execute(tx.db);
}
