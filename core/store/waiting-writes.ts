import { type RawBuilder, sql } from 'kysely';

type Columns = Record<string, unknown>;

/** The parts of one statement, by the rows that each touches. They all see the same snapshot, so no two may share a row. */
type Batch = Map<string, () => RawBuilder<unknown>>;

const equations = (columns: Columns): RawBuilder<unknown>[] =>
  Object.entries(columns).map(([name, value]) => sql`${sql.ref(name)} = ${value}`);

/** Writes whose results nobody needs. They wait, and then go to Postgres as one statement. */
export class WaitingWrites {
  #batches: Batch[] = [];
  readonly #tables = new Set<string>();
  readonly #changes = new Map<string, Columns>();

  /** `write` must read no table but its own, and touch no row that `change` does. */
  add(table: string, write: RawBuilder<unknown>): void {
    this.#put(table, table, () => write);
  }

  /** Several changes to one row become one. */
  change(table: string, key: Record<string, string>, columns: Columns): void {
    const row = `${table} ${Object.values(key)}`;
    const earlier = this.#changes.get(row);
    if (earlier) return void Object.assign(earlier, columns);
    const all = { ...columns };
    this.#changes.set(row, all);
    this.#put(table, row, () => {
      return sql`update ${sql.table(table)} set ${sql.join(equations(all))} where ${sql.join(equations(key), sql` and `)}`;
    });
  }

  /** Only a plain read of other tables may overtake them. */
  mustPrecede(statement: string): boolean {
    if (this.#batches.length === 0) return false;
    const isPlainRead = /^\s*select\b/.test(statement) && !/ update\b|pg_advisory/.test(statement);
    return !isPlainRead || [...this.#tables].some((table) => statement.includes(table));
  }

  take(): RawBuilder<unknown>[] {
    const statements = this.#batches.map((batch) => {
      const parts = [...batch.values()].map((write, index) => sql`${sql.raw(`w${index}`)} as (${write()})`);
      return sql`with ${sql.join(parts)} select`;
    });
    this.#batches = [];
    this.#tables.clear();
    this.#changes.clear();
    return statements;
  }

  #put(table: string, rows: string, write: () => RawBuilder<unknown>): void {
    const last = this.#batches.at(-1);
    if (last && !last.has(rows)) last.set(rows, write);
    else this.#batches.push(new Map([[rows, write]]));
    this.#tables.add(table);
  }
}
