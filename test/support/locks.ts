import pg from 'pg';
import { onTestFinished } from 'vitest';
import { query } from './database.js';
import { eventually } from './eventually.js';

/** Takes a lock as an import or a deletion would, and holds it until `release` is called. */
export async function holdLock(url, statement, values) {
  const holder = new pg.Client(url);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query('begin');
  await holder.query(statement, values);
  const waiting = () =>
    query(
      url,
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
    );
  return {
    countWaiters: async () => (await waiting()).length,
    waitedForBy: (count) => eventually(async () => (await waiting()).length >= count),
    release: () => holder.query('commit'),
  };
}
