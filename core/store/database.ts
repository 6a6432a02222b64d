import { CamelCasePlugin, Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import type { Secret } from '../secret.js';
import { SECOND } from '../time.js';
import { isOutdatedStatement, prepareStatementsOn } from './prepared-statements.js';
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
    // A frozen process must not keep an account's row locked.
    idle_in_transaction_session_timeout: 30 * SECOND,
    types,
  });
  // Without listeners, a connection that the server drops would end the process.
  pool.on('error', onLostConnection);
  pool.on('connect', (client) => client.on('error', () => {}));
  if (preparesStatements) pool.on('connect', prepareStatementsOn);
  return pool;
}

const plugins = [new CamelCasePlugin({ maintainNestedObjectKeys: true })];

export function databaseOn(pool: pg.Pool): Db {
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }), plugins });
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

/** Out of reach, or being changed: no fault of the work, which can be tried again. */
export function isDatabaseDown(error: unknown): boolean {
  if (isOutdatedStatement(error)) return true;
  if (!(error instanceof Error)) return false;
  const code = 'code' in error ? String(error.code) : '';
  return (
    /^(08|53|57P|ECONN|ETIMEDOUT|EPIPE|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH)/.test(code) ||
    /Connection terminated|timeout exceeded when trying to connect|not queryable/.test(error.message)
  );
}
