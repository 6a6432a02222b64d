import { CamelCasePlugin, type DialectAdapter, Kysely, PostgresAdapter, PostgresDialect } from 'kysely';
import pg from 'pg';
import type { Secret } from '../secret.js';
import { MINUTE, SECOND } from '../time.js';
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
  connections?: number;
  /** How long a transaction's first attempt waits for a lock. */
  lockWaitMs?: number;
}

export function openPool(
  url: Secret,
  { onLostConnection = (): void => {}, preparesStatements, connections = 10 }: DatabaseOptions = {},
): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url.reveal(),
    application_name: 'andante',
    max: connections,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10 * SECOND,
    connectionTimeoutMillis: 10 * SECOND,
    // Prepared statements end with their connection, so it must outlast the minutes between an account's steps.
    idleTimeoutMillis: preparesStatements ? 30 * MINUTE : 10 * SECOND,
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

/** The part of a pooled client that is used. A broken one is closed, and does not go back to the pool. */
export interface Connection {
  query(text: string, values: unknown[]): Promise<pg.QueryResult>;
  release(isBroken?: boolean): void;
}

export interface ConnectionSource {
  connect(): Promise<Connection>;
}

/** For connections that belong to a pool which someone else closes. */
export function databaseOver(source: ConnectionSource): Db {
  return databaseOn({ connect: () => source.connect(), end: async () => {} } as unknown as pg.Pool);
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

export function isLockTimeout(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === '55P03';
}

export function isNotPermitted(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.code === '42501';
}
