import type { Tx } from './store.js';

const columnNames = new Map<string, { name: string; isTime: boolean }>();

/** A row that came as `to_json`, which lets one statement give rows of several tables. A time is known by its name. */
export function rowFromJson<Row>(json: Record<string, unknown>): Row {
  const row: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(json)) {
    const column = columnNames.get(key) ?? {
      name: key.replace(/_(.)/g, (_whole, letter: string) => letter.toUpperCase()),
      isTime: /_(at|until|day)$|^eta$/.test(key),
    };
    columnNames.set(key, column);
    row[column.name] = column.isTime && value !== null ? new Date(value as string) : value;
  }
  return row as Row;
}

/** Changes a locked row in hand at once, and in Postgres with the transaction's other waiting writes. */
export function changeRow(
  tx: Tx,
  { table, jsonColumns }: { table: string; jsonColumns: readonly string[] },
  row: { id: string },
  change: object,
): void {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  if (given.length === 0) return;
  tx.later.change(table, { id: row.id }, Object.fromEntries(given));
  for (const [name, value] of given)
    Object.assign(row, { [name]: value !== null && jsonColumns.includes(name) ? JSON.parse(value) : value });
}
