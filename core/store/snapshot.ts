import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import type { Secret } from '../secret.js';
import { explainConnectionFault } from './connection-faults.js';
import { openPool } from './database.js';

// A whole database as rows, in COPY's text form. The embedded Postgres comes without pg_dump.

export interface Layout {
  /** The schema, as the migrations that make it. */
  migrations: string[];
  tables: Record<string, string[]>;
  sequences: Record<string, number>;
}

export interface Snapshot {
  layout: Layout;
  /** One stored secret, if there is any, which tells the key that they are encrypted with. */
  sealedSample: string | undefined;
  rowsOf(table: string): AsyncIterable<Buffer>;
}

const TABLES = `
  select relname as name, array_agg(attname::text order by attnum) as value
  from pg_class join pg_attribute on attrelid = pg_class.oid
  where relnamespace = current_schema()::regnamespace and relkind = 'r' and relpersistence = 'p' and relname not like 'kysely%'
    and attnum > 0 and not attisdropped and attgenerated = ''
  group by relname order by relname`;
const SEQUENCES = `
  select sequencename as name, last_value as value from pg_sequences
  where schemaname = current_schema() and last_value is not null`;

function withColumns({ tables }: Layout, table: string): string {
  return `${pg.escapeIdentifier(table)} (${(tables[table] ?? []).map(pg.escapeIdentifier)})`;
}

async function inOneTransaction<T>(
  url: Secret,
  begin: string,
  work: (client: pg.PoolClient) => Promise<T>,
): Promise<T> {
  const pool = openPool(url);
  const client = await pool.connect().catch(explainConnectionFault);
  try {
    await client.query(begin);
    const result = await work(client);
    await client.query('commit');
    return result;
  } finally {
    // Closing the connection undoes whatever was not committed.
    client.release(true);
    await pool.end();
  }
}

/** Every table as it stood at one moment, while work goes on. */
export function readSnapshot<T>(url: Secret, use: (snapshot: Snapshot) => Promise<T>): Promise<T> {
  return inOneTransaction(url, 'begin isolation level repeatable read read only', async (client) => {
    const rows = async (text: string): Promise<pg.QueryResultRow[]> => (await client.query(text)).rows;
    const byName = async (text: string): Promise<Record<string, never>> =>
      Object.fromEntries((await rows(text)).map(({ name, value }) => [name, value]));
    const layout = {
      migrations: (await rows('select name from kysely_migration order by name')).map(({ name }) => name),
      tables: await byName(TABLES),
      sequences: await byName(SEQUENCES),
    };
    const [sample] = await rows(
      'select sealed_cookies as sealed from accounts union all select sealed_url from webhooks where sealed_url is not null limit 1',
    );
    return use({
      layout,
      sealedSample: sample?.sealed,
      rowsOf: (table) => client.query(copyTo(`copy ${withColumns(layout, table)} to stdout`)),
    });
  });
}

/** Fills a database that has the layout's migrations, whole or not at all. It takes a superuser. */
export function loadSnapshot(
  url: Secret,
  layout: Layout,
  fill: (load: (table: string, rows: AsyncIterable<Buffer>) => Promise<void>) => Promise<void>,
): Promise<void> {
  // As a replica, Postgres checks no foreign key, so the order of the tables does not matter.
  return inOneTransaction(url, 'begin; set local session_replication_role = replica', async (client) => {
    await client.query(`truncate ${Object.keys(layout.tables).map(pg.escapeIdentifier)} cascade`);
    await fill((table, rows) =>
      pipeline(rows, client.query(copyFrom(`copy ${withColumns(layout, table)} from stdin`))),
    );
    for (const [name, value] of Object.entries(layout.sequences))
      await client.query('select setval($1, $2)', [pg.escapeIdentifier(name), value]);
    await client.query('analyze');
  });
}
