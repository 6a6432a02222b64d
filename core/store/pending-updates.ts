import { type RawBuilder, sql } from 'kysely';

/** A table whose rows are locked, kept in memory and changed several times in one transaction. */
export interface RowTable {
  name: string;
  /** A change gives these as JSON text, and the row in memory holds them parsed. */
  jsonColumns: readonly string[];
}

interface Unwritten {
  table: string;
  id: string;
  columns: Record<string, unknown>;
}

function updateOf({ table, id, columns }: Unwritten): RawBuilder<unknown> {
  const assignments = Object.entries(columns).map(([name, value]) => sql`${sql.ref(name)} = ${value}`);
  return sql`update ${sql.table(table)} set ${sql.join(assignments)} where id = ${id}`;
}

/**
 * The changes that a transaction has made to rows in memory. It writes them before its next statement, whatever that
 * is, so no query can see an old value. A step changes its job and its account about ten times, mostly in a row.
 */
export class PendingUpdates {
  readonly #unwritten = new Map<string, Unwritten>();

  /** Changes `row` itself at once. A column that is given as `undefined` stays as it is. */
  apply(table: RowTable, row: { id: string }, change: object): void {
    const given = Object.entries(change).filter(([, value]) => value !== undefined);
    if (given.length === 0) return;
    const key = `${table.name} ${row.id}`;
    const columns = { ...this.#unwritten.get(key)?.columns, ...Object.fromEntries(given) };
    this.#unwritten.set(key, { table: table.name, id: row.id, columns });
    for (const [name, value] of given) {
      const isJson = value !== null && table.jsonColumns.includes(name);
      Object.assign(row, { [name]: isJson ? JSON.parse(value) : value });
    }
  }

  /** Returns one statement that writes all changes made since the last call, or nothing if there are none. */
  take(): RawBuilder<unknown> | undefined {
    const [last, ...others] = [...this.#unwritten.values()].map(updateOf);
    this.#unwritten.clear();
    if (others.length === 0) return last;
    const named = others.map((update, index) => sql`${sql.id(`row${index}`)} as (${update})`);
    return sql`with ${sql.join(named)} ${last}`;
  }
}
