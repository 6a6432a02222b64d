import { type RawBuilder, sql } from 'kysely';
import pg from 'pg';

const MOST_STATEMENTS = 500;
/** A statement with more is most likely a batch, whose text changes with its size. */
const MOST_PARAMETERS = 100;

/** A migration has added a column to a table that a prepared `select *` reads. */
export function isOutdatedStatement(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.routine === 'RevalidateCachedQuery';
}

/**
 * False behind a pooler, which makes up the process id that it greets a client with. There the next transaction
 * may run in another session, where a statement's name is unknown or means another statement.
 */
export async function hasOwnSession(client: pg.ClientBase): Promise<boolean> {
  const { rows } = await client.query('select pg_backend_pid() as pid');
  return 'processID' in client && client.processID === rows[0].pid;
}

/** Has a connection plan each statement once. Planning is otherwise most of what a step costs Postgres. */
export function prepareStatementsOn(client: pg.ClientBase): void {
  const names = new Map<string, string>();
  let made = 0;
  const query = client.query.bind(client);
  async function prepared(text: string, values: unknown[]): Promise<pg.QueryResult> {
    if (
      !names.has(text) &&
      values.length > 0 &&
      values.length <= MOST_PARAMETERS &&
      names.size < MOST_STATEMENTS
    )
      names.set(text, `s${made++}`);
    try {
      return await query({ text, values, name: names.get(text) });
    } catch (error) {
      if (isOutdatedStatement(error)) names.clear();
      throw error;
    }
  }
  // Kysely calls it in no other form.
  client.query = prepared as typeof client.query;
}

/** Postgres plans a statement again for every array, since it cannot know the length. It keeps the plan for a single value. */
export function oneOrAnyOf(values: readonly string[]): RawBuilder<string> {
  return values.length === 1 ? sql`${values[0]}` : sql`any(${values})`;
}
