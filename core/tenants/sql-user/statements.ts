import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import pg from 'pg';
import type { Secret } from '../../secret.js';
import type { Server } from '../store/sql-users.js';

// Andante runs these statements itself, or shows them to an administrator. None of them grants a right to a view or a table:
// a dump that named the role could not be restored on a server that lacks it.

const MOST_CONNECTIONS = 10;

/** These are only defaults, which the role can change. What it may do does not rest on them. */
const SETTINGS = {
  search_path: 'reporting',
  default_transaction_read_only: 'on',
  statement_timeout: '5min',
  idle_in_transaction_session_timeout: '5min',
  work_mem: '32MB',
  // Compiling a query on these views takes longer than it saves.
  jit: 'off',
};

/** The form in which Postgres stores a password (RFC 5803). With it, the password itself cannot reach the server's log. */
function scramVerifierOf(password: Secret): string {
  const iterations = 4096;
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password.reveal(), salt, iterations, 32, 'sha256');
  const keyOf = (name: string): Buffer => createHmac('sha256', salted).update(name).digest();
  const storedKey = createHash('sha256').update(keyOf('Client Key')).digest('base64');
  const serverKey = keyOf('Server Key').toString('base64');
  return `SCRAM-SHA-256$${iterations}:${salt.toString('base64')}$${storedKey}:${serverKey}`;
}

export function statementsToCreate(name: string, password: Secret, server: Server): string[] {
  const role = pg.escapeIdentifier(name);
  const database = pg.escapeIdentifier(server.database);
  return [
    `create role ${role} login connection limit ${MOST_CONNECTIONS} password '${scramVerifierOf(password)}'`,
    ...Object.entries(SETTINGS).map(([setting, value]) => `alter role ${role} set ${setting} = '${value}'`),
    ...(server.mayAnyoneConnect ? [] : [`grant connect on database ${database} to ${role}`]),
    // A member of a role may end its sessions.
    `grant ${role} to ${pg.escapeIdentifier(server.owner)}`,
  ];
}

/** Gives two transactions. The first must have committed before the second begins, or a new session could outlive the role. */
export function statementsToDrop(name: string): string[][] {
  const role = pg.escapeIdentifier(name);
  const endSessions = `select pg_terminate_backend(pid, 5000) from pg_stat_activity where usename = ${pg.escapeLiteral(name)}`;
  return [
    [endSessions, `alter role ${role} nologin`],
    [endSessions, `drop owned by ${role}`, `drop role ${role}`],
  ];
}

export function scriptOf(statements: readonly string[]): string | null {
  return statements.map((statement) => `${statement};`).join('\n') || null;
}
