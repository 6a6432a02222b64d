import pg from 'pg';
import { isFullDiskError } from '../disk.js';
import { AndanteError } from '../errors.js';
import { redactText } from '../redact.js';
import { isOutdatedStatement } from './prepared-statements.js';

const VERIFY = '?sslmode=verify-full&sslrootcert=/path/to/ca.pem';

/** Errors that waiting will not fix, by their code and message, each with its fix. The first match applies. */
const REFUSALS: [RegExp, string][] = [
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID /,
    "Use the certificate's host name in DATABASE_URL, or else sslmode=verify-ca&uselibpqcompat=true, which checks only its CA.",
  ],
  [
    /^(\w*CERT\w*|UNABLE_TO_VERIFY_LEAF_SIGNATURE) /,
    `For a private CA, end DATABASE_URL with ${VERIFY}. To encrypt without verifying, as psql does, use ?sslmode=require&uselibpqcompat=true.`,
  ],
  [
    /^(28000|08P01) .*(no encryption|SSL (off|required))/,
    `The server accepts only TLS. End DATABASE_URL with ${VERIFY}.`,
  ],
  [/^ The server does not support SSL/, 'Turn TLS on in Postgres, or put sslmode=disable in DATABASE_URL.'],
  [/^(ENOENT|EACCES) .* open '/, 'Check the certificate files that DATABASE_URL names.'],
  [
    /^08P01 unsupported startup parameter/,
    "Remove that parameter from DATABASE_URL or PGOPTIONS, or list it in PgBouncer's ignore_startup_parameters.",
  ],
  [
    /^(28|3D000|08P01 .*(authentication failed|no such (database|user)))/,
    'Check the user, the password and the database in DATABASE_URL.',
  ],
];

const codeOf = (error: Error): string => ('code' in error ? String(error.code) : '');

function fixFor(error: Error): string | undefined {
  return REFUSALS.find(([pattern]) => pattern.test(`${codeOf(error)} ${error.message}`))?.[1];
}

/** Whether Postgres is unreachable, out of resources or being migrated. The work is not to blame, and can be retried. */
export function isDatabaseDown(error: unknown): boolean {
  if (isOutdatedStatement(error)) return true;
  if (!(error instanceof Error)) return false;
  // PgBouncer gives this code to all that it says, outages too. From Postgres, which names a routine, it is a bad statement.
  if (error instanceof pg.DatabaseError && error.code === '08P01') return !error.routine && !fixFor(error);
  return (
    /^(08|53|57P|ECONN|ETIMEDOUT|EPIPE|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH)/.test(codeOf(error)) ||
    /Connection terminated|timeout exceeded when trying to connect|not queryable/.test(error.message)
  );
}

/** For a process's first use of Postgres: throws a failure to connect with its fix, and any other as it is. */
export function explainConnectionFault(error: unknown): never {
  if (!(error instanceof Error)) throw error;
  const [fix, cause] = [fixFor(error), redactText(error.message || codeOf(error))];
  if (fix) throw new AndanteError('unavailable', `The connection to Postgres was refused: ${cause}`, fix);
  if (isFullDiskError(error))
    throw new AndanteError(
      'unavailable',
      'The disk is full on the Postgres server.',
      'Free some space on it.',
    );
  if (!isDatabaseDown(error)) throw error;
  throw new AndanteError(
    'unavailable',
    `Postgres cannot be reached: ${cause}`,
    'Check that it is running, and that DATABASE_URL is correct.',
  );
}
