import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';
import { noteReading } from './last-reading.js';

export async function query(url, text, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return noteReading(text, (await client.query(text, values)).rows);
  } finally {
    await client.end();
  }
}

/** An empty database, or a copy of the template given. */
export async function createDatabase(template = 'template1') {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await query(inject('postgresUrl'), `create database ${name} template ${template}`);
  return inject('postgresUrl').replace(/postgres$/, name);
}

export const createMigratedDatabase = () => createDatabase(inject('migratedTemplate'));

/** Every row of every table, as text. */
export async function dumpDatabase(url) {
  const tables = await query(url, "select tablename from pg_tables where schemaname = 'public'");
  const union = tables.map(({ tablename }) => `select '${tablename}' || t::text as line from ${tablename} t`);
  return (await query(url, union.join(' union all '))).map(({ line }) => line).join('\n');
}
