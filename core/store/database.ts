import { CamelCasePlugin, type DialectAdapter, Kysely, PostgresAdapter, PostgresDialect } from 'kysely';
import pg from 'pg';
import type { Secret } from '../secret.js';
import { SECOND } from '../time.js';
import { hasOwnSession, prepareStatementsOn } from './prepared-statements.js';
import type { Tables } from './schema.js';

export type Db = Kysely<Tables>;

// Counts and sequence numbers stay far below 2^53.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

export interface DatabaseOptions {
  onLostConnection?(error: Error): void;
  /** For a worker, which repeats a few small statements. A search or an import needs a plan of its own. */
  preparesStatements?: boolean;
}

export function openPool(
  url: Secret,
  { onLostConnection = (): void => {}, preparesStatements }: DatabaseOptions = {},
): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url.reveal(),
    application_name: 'andante',
    max: 10,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10 * SECOND,
    connectionTimeoutMillis: 10 * SECOND,
    types,
    async onConnect(client): Promise<void> {
      // Without listeners, here and on the pool, a connection that the server drops would end the process.
      client.on('error', () => {});
      if (preparesStatements && (await hasOwnSession(client))) prepareStatementsOn(client);
    },
  });
  pool.on('error', onLostConnection);
  return pool;
}

const plugins = [new CamelCasePlugin({ maintainNestedObjectKeys: true })];

/** Kysely's migration lock is a session's, which a pooler would leave with someone else. `migrate` takes its own. */
class AdapterWithoutLock extends PostgresAdapter {
  override async acquireMigrationLock(): Promise<void> {}
  override async releaseMigrationLock(): Promise<void> {}
}

class Dialect extends PostgresDialect {
  override createAdapter(): DialectAdapter {
    return new AdapterWithoutLock();
  }
}

export function databaseOn(pool: pg.Pool): Db {
  return new Kysely<Tables>({ dialect: new Dialect({ pool }), plugins });
}

export function connectDatabase(url: Secret): Db {
  return databaseOn(openPool(url));
}

/** Two transactions met on the same rows, and the loser can simply run again. */
export function isRace(error: unknown): boolean {
  if (!(error instanceof pg.DatabaseError)) return false;
  const [deadlock, uniqueViolation, foreignKeyViolation] = ['40P01', '23505', '23503'];
  return [deadlock, uniqueViolation, foreignKeyViolation].includes(error.code ?? '');
}
