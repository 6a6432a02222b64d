import { randomUUID } from 'node:crypto';
import { Migrator } from 'kysely';
import { expect, test } from 'vitest';
import { draftOf } from '../../core/actions/words.js';
import { Secret } from '../../core/secret.js';
import { connectDatabase } from '../../core/store/database.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { createDatabase, query } from '../support/database.js';

const BLANKS = {
  uuid: randomUUID,
  text: randomUUID,
  jsonb: () => ({}),
  boolean: () => false,
  integer: () => 0,
};

test('stored campaigns hold at the note limit, and stored actions are neither sent again nor approved again', async () => {
  const url = await createDatabase();
  const names = Object.keys(MIGRATIONS);
  const own = names.findIndex((name) => name.endsWith('-writes'));
  async function migrateTo(name) {
    const db = connectDatabase(new Secret(url));
    const provider = { getMigrations: async () => MIGRATIONS };
    const { error } = await new Migrator({ db: db.withoutPlugins(), provider }).migrateTo(name);
    await db.destroy();
    expect(error).toBeUndefined();
  }
  /** Fills in the required columns that do not matter here. As a replica, Postgres checks no foreign key. */
  async function insert(table, given) {
    const required = await query(
      url,
      `select column_name as name, data_type as type from information_schema.columns
      where table_name = $1 and is_nullable = 'NO' and column_default is null and is_identity = 'NO'`,
      [table],
    );
    const blanks = required.map(({ name, type }) => [name, BLANKS[type]?.() ?? new Date()]);
    const row = { ...Object.fromEntries(blanks), ...given };
    const columns = Object.keys(row).join();
    await query(
      `${url}?options=-c session_replication_role=replica`,
      `insert into ${table} (${columns}) select ${columns} from json_populate_record(null::${table}, $1)`,
      [JSON.stringify(row)],
    );
    return async () => (await query(url, `select * from ${table} where id = $1`, [row.id]))[0];
  }

  await migrateTo(names[own - 1]);
  const note = 'A note with "onNoteLimit": "send_without_note" in it';
  const stepsWith = (onNoteLimit) => [{ type: 'branch', onFalse: [{ type: 'invite', note, onNoteLimit }] }];
  const campaign = await insert('jobs', {
    kind: 'outreach',
    input: { steps: stepsWith('send_without_note') },
  });
  const [tenantId, accountId, keyId, directId, rewrittenId] = Array.from({ length: 5 }, () => randomUUID());
  await insert('tenants', { id: tenantId });
  const account = await insert('accounts', { id: accountId, tenant_id: tenantId });
  await insert('api_keys', { tenant_id: tenantId, name: 'Owner' });
  await insert('api_keys', { tenant_id: tenantId, name: 'CRM', id: keyId });
  async function action({ job_id: jobId = randomUUID(), ...row }) {
    await insert('jobs', { id: jobId });
    const owned = { tenant_id: tenantId, account_id: accountId, job_id: jobId };
    return insert('actions', { ...owned, type: 'send', status: 'queued', ...row });
  }
  const direct = await action({ id: directId, job_id: directId, created_by: 'CRM' });
  const requeued = await action({ sends: 1 });
  const rewritten = await action({ id: rewrittenId, text: 'My own words', options: { settledText: true } });
  await insert('events', { type: 'approval_requested', data: { actionId: rewrittenId, text: 'Grüß dich' } });
  const hold = { reason: 'note_limit', until: 1_900_000_000_000 };
  const held = await action({ type: 'connect', step_id: '1', options: { onNoteLimit: 'hold', hold } });
  await migrateTo(names[own]);

  expect((await campaign()).input.steps).toEqual(stepsWith('hold'));
  expect(await direct()).toMatchObject({ status: 'queued', key_id: keyId });
  expect((await requeued()).status).toBe('unconfirmed');
  expect(draftOf(await rewritten())).toEqual(draftOf({ text: 'Grüß dich' }));
  expect([(await held()).options, (await account()).rests]).toEqual([{}, { note: hold.until }]);
});
