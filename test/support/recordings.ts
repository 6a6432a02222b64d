import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Migrator } from 'kysely';
import { expect, onTestFinished } from 'vitest';
import { Secret } from '../../core/secret.js';
import { createCipher } from '../../core/store/cipher.js';
import { connectDatabase } from '../../core/store/database.js';
import { sealColumn } from '../../core/store/sealed-columns.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { client } from './client.js';
import { createDatabase, query } from './database.js';
import { startReceiver } from './servers.js';
import { ownSystem } from './system.js';

const FOLDER = new URL('../fixtures/releases/', import.meta.url);
/** Long enough for every timed wait of a recording to be over. */
const DOWNTIME_MS = 5 * 60_000;

export const versionsWith = (name) =>
  readdirSync(FOLDER).filter((version) => readdirSync(new URL(version, FOLDER)).includes(`${name}.json.gz`));

const textOf = (version, name) =>
  gunzipSync(readFileSync(new URL(`${version}/${name}.json.gz`, FOLDER))).toString();

export const recorded = (version, name) => JSON.parse(textOf(version, name));

/** With all its times moved, as if the release had been stopped a few minutes ago. So the tests pass on any day. */
function recordedJustNow(version, name) {
  const text = textOf(version, name);
  const shiftMs =
    1000 * Math.floor((Date.now() - DOWNTIME_MS - Date.parse(JSON.parse(text).stoppedAt)) / 1000);
  const shifted = (time) => new Date(Date.parse(`${time}Z`) + shiftMs).toISOString().slice(0, 19);
  return JSON.parse(
    text
      .replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/g, shifted)
      .replace(/(?<=[:,[])\d{13}(?=[,.}\]])/g, (ms) => String(Number(ms) + shiftMs)),
  );
}

/** Gives the URL of a database as the release left it. */
async function restoreDatabase({ migrations, tables: { origins = [], ...tables } }) {
  const url = await createDatabase();
  const db = connectDatabase(new Secret(url));
  const provider = { getMigrations: async () => MIGRATIONS };
  expect(
    (await new Migrator({ db: db.withoutPlugins(), provider }).migrateTo(migrations.at(-1))).error,
  ).toBeUndefined();
  await db.destroy();
  for (const [table, rows] of Object.entries(tables)) {
    // As a replica, Postgres checks no foreign key, so the order does not matter.
    await query(
      `${url}?options=-c session_replication_role=replica`,
      `insert into ${table} overriding system value select * from json_populate_recordset(null::${table}, $1)`,
      [JSON.stringify(rows)],
    );
    for (const column of ['seq', 'commit_seq'].filter((name) => rows[0]?.[name]))
      await query(
        url,
        `select setval(pg_get_serial_sequence('${table}', '${column}'), max(${column})) from ${table}`,
      );
  }
  // With the recorded origins, this would be a copy of the release's database, and all its writes would be held.
  if (origins.length > 0)
    await query(url, 'insert into origins (tenant_id) select unnest($1::uuid[])', [
      origins.map((row) => row.tenant_id),
    ]);
  return url;
}

/** Gives a folder with the sandbox's state as the release left it. */
function restoreSandbox({ sandboxChanges }) {
  const folder = mkdtempSync(join(tmpdir(), 'andante-sandbox-'));
  writeFileSync(
    join(folder, 'changes.jsonl'),
    sandboxChanges.map((one) => `${JSON.stringify(one)}\n`).join(''),
  );
  return folder;
}

/** With no worker, which would go on with the recorded work while the replies are compared. */
export async function openRecording(recording, world, now) {
  const system = await ownSystem({
    world: { people: 5000, ...world },
    hasWorker: false,
    now,
    environment: {
      DATABASE_URL: await restoreDatabase(recording),
      ANDANTE_ENCRYPTION_KEY: recording.encryptionKey,
    },
  });
  // The recorded endpoints are gone, and something else may listen on their ports.
  const receiver = await startReceiver();
  const cipher = createCipher(new Secret([recording.encryptionKey]));
  async function startWorker() {
    for (const { id } of recording.tables.webhooks)
      await system.sql('update webhooks set sealed_url = $2 where id = $1', [
        id,
        sealColumn(cipher, 'webhooks.sealedUrl', id, new Secret(receiver.url)),
      ]);
    await system.anotherWorker();
  }
  return { system, receiver, startWorker };
}

/**
 * Opens the unfinished work of a release. Each situation has a tenant of its own. With `now`, the recorded times stay
 * as they are, and the API reads that clock.
 */
export async function openSituations(version, now) {
  const recording = (now ? recorded : recordedJustNow)(version, 'unfinished-work');
  const stateDir = restoreSandbox(recording);
  onTestFinished(() => rmSync(stateDir, { recursive: true }));
  const opened = await openRecording(recording, { stateDir }, now);
  const situations = Object.entries(recording.situations).map(([name, situation]) => ({
    ...situation,
    name,
    user: client(opened.system.url, situation.key, situation.userId),
  }));
  return { ...opened, situations };
}
