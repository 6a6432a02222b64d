import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export async function query(url, text, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export async function createDatabase() {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await query(inject('postgresUrl'), `create database ${name}`);
  return inject('postgresUrl').replace(/postgres$/, name);
}

/** Every row of every table, as text. */
export async function dumpDatabase(url) {
  const tables = await query(url, "select tablename from pg_tables where schemaname = 'public'");
  const union = tables.map(({ tablename }) => `select '${tablename}' || t::text as line from ${tablename} t`);
  return (await query(url, union.join(' union all '))).map(({ line }) => line).join('\n');
}
