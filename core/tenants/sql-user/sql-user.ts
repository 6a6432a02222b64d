import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { AndanteError } from '../../errors.js';
import { Secret } from '../../secret.js';
import { isNotPermitted } from '../../store/database.js';
import { takeLock } from '../../store/locks.js';
import type { Store, Tx } from '../../store/store.js';
import {
  describeServer,
  findFormerRoles,
  reopenViews,
  rolePrefixOf,
  runStatements,
  type Server,
  saveSqlUser,
} from '../store/sql-users.js';
import { statementsToCreate, statementsToDrop } from './statements.js';

export interface IssuedSqlUser {
  role: string;
  password: Secret;
  /** The statements that Andante's own role may not run. */
  forAdministrator: string[];
}

/** A role that can create functions in Andante's schema can have Andante run them. Postgres 14 allows that by default. */
function assertSchemaIsClosed({ mayAnyoneCreateObjects, schema }: Server): void {
  if (mayAnyoneCreateObjects)
    throw new AndanteError(
      'conflict',
      `Every role may create objects in the schema ${schema}, so a SQL user would not be read-only.`,
      `Have an administrator run: revoke create on schema ${pg.escapeIdentifier(schema)} from public;`,
    );
}

/** Each SQL user is a new role, so whoever had the last one sees no more rows, even before that role is dropped. */
export async function issueSqlUser(tx: Tx, tenantId: string): Promise<IssuedSqlUser> {
  const server = await describeServer(tx.db);
  assertSchemaIsClosed(server);
  const role = (await rolePrefixOf(tx.db, tenantId)) + randomBytes(5).toString('hex');
  const password = new Secret(randomBytes(24).toString('hex'));
  await saveSqlUser(tx, tenantId, role);
  await reopenViews(tx);
  const statements = statementsToCreate(role, password, server);
  if (!server.mayCreateRoles) return { role, password, forAdministrator: statements };
  await runStatements(tx, statements);
  return { role, password, forAdministrator: [] };
}

/** A role cannot be dropped while it owns something in another database, such as a large object. */
function needsAdministrator(error: unknown): boolean {
  return isNotPermitted(error) || (error instanceof pg.DatabaseError && error.code === '2BP01');
}

async function dropRole(store: Store, tenantId: string, role: string): Promise<void> {
  for (const statements of statementsToDrop(role))
    await store.transact(async (tx) => {
      await takeLock(tx, 'sql role', role);
      if ((await findFormerRoles(tx.db, tenantId)).includes(role)) await runStatements(tx, statements);
    });
}

/** Ends the sessions of a tenant's former SQL users, and drops their roles. Gives the statements that are left for an administrator. */
export async function dropFormerRoles(store: Store, tenantId: string): Promise<string[]> {
  const left: string[] = [];
  for (const role of await findFormerRoles(store.db, tenantId)) {
    try {
      await dropRole(store, tenantId, role);
    } catch (error) {
      if (!needsAdministrator(error)) throw error;
      left.push(...statementsToDrop(role).flat());
    }
  }
  return left;
}
