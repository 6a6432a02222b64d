import pg from 'pg';
import { onTestFinished } from 'vitest';

export async function sqlUserPath(user) {
  return `/admin/tenants/${(await user.get('/tenant')).tenant.id}/sql-user`;
}

export async function sqlUserOf(system, user) {
  return (await system.admin.post(await sqlUserPath(user))).databaseUrl;
}

/** A session that stays open, and that has switched off every default of its role. `ended` settles when it is closed. */
export async function openSession(url) {
  const session = new pg.Client(url);
  const ended = new Promise((resolve) => session.on('error', () => {}).once('end', resolve));
  await session.connect();
  onTestFinished(() => session.end());
  await session.query(
    'set statement_timeout = 0; set idle_in_transaction_session_timeout = 0; set default_transaction_read_only = off',
  );
  return { ended, query: async (text, values) => (await session.query(text, values)).rows };
}
