// All that a stopped release has stored, and what its own API says of it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Connection } from '@temporalio/client';
import pg from 'pg';
import { until } from '../../bench/support/async.js';
import { commandIn, LOOPBACK_ONLY } from '../../bench/support/checkout.js';
import { required } from '../../bench/support/values.js';
import { readSecrets } from '../../clients/cli/stack/data-dir.js';
import { freePort } from '../../clients/cli/stack/ports.js';
import { withPostgres } from '../../clients/cli/stack/postgres.js';
import { Andante } from '../../clients/typed/index.js';
import { hasEnded } from '../../core/jobs/job.js';
import type { Stack } from '../upgrade/stack.js';

/** The tenant of one situation, and its account. */
export interface Owner {
  key: string;
  userId: string;
  viewer: string;
  member: number;
}

interface Shown {
  /** By path. */
  replies: Record<string, unknown>;
  /** By path, in milliseconds. The reason for a wait and its end depend on when they are asked for. */
  askedAt: Record<string, number>;
  /** By campaign: the texts that lie ahead of each lead. */
  texts: Record<string, unknown>;
}

const LISTINGS = [
  '/jobs',
  '/campaigns',
  '/actions',
  '/approvals',
  '/lists',
  '/people?limit=10',
  '/conversations',
  '/events',
  '/webhooks',
  '/webhooks/deliveries',
  '/keys',
  '/do-not-contact',
  '/dossier-schedules',
  '/saved-replies',
  '/attachments',
  '/changes',
  '/schedules',
  '/job-changes',
  '/questions',
  '/attention',
  '/digest',
];

async function showAll(api: Andante): Promise<Shown> {
  const { campaigns } = await api.call('GET /campaigns');
  const { dossiers } = await api.call('GET /dossiers');
  const { conversations } = await api.call('GET /conversations');
  const outreach = campaigns.filter(({ type }) => type === 'outreach');
  const paths = [
    ...LISTINGS,
    ...outreach.map(({ id }) => `/campaigns/${id}/leads`),
    ...campaigns.map(({ id }) => `/campaigns/${id}/definition`),
    ...dossiers.map(({ id }) => `/dossiers/${id}`),
    ...(conversations.length > 0 ? ['/conversations?snoozed=true', '/messages/changes?limit=10'] : []),
    ...conversations.slice(0, 1).map(({ id }) => `/conversations/${id}/messages`),
  ];
  const shown: Shown = { replies: {}, askedAt: {}, texts: {} };
  for (const path of paths) {
    shown.askedAt[path] = Date.now();
    shown.replies[path] = await api.callAny(`GET ${path}`);
  }
  for (const { id } of outreach.filter((campaign) => !hasEnded(campaign))) {
    // With the list trusted, a text depends on nothing but its template and its row.
    const { leads } = await api.call('POST /campaigns/:id/preview', {
      params: { id },
      body: { trust: 'list' },
    });
    shown.texts[id] = leads.map(({ texts }) => texts);
  }
  return shown;
}

async function readTables(url: string): Promise<{ migrations: string[]; tables: Record<string, unknown> }> {
  const db = new pg.Client(url);
  await db.connect();
  const migrations = await db.query('select name from kysely_migration order by name');
  const names = await db.query(
    "select tablename from pg_tables where schemaname = 'public' and tablename not like 'kysely%'",
  );
  const tables: Record<string, unknown> = {};
  for (const { tablename } of names.rows) {
    const { rows } = await db.query(`select coalesce(json_agg(t), '[]') as rows from ${tablename} t`);
    tables[tablename] = rows[0].rows;
  }
  await db.end();
  return { migrations: migrations.rows.map(({ name }) => name), tables };
}

/** The API runs with no worker, so that nothing moves while it is asked. */
async function askApi(
  release: string,
  settings: Record<string, string>,
  owners: Record<string, Owner>,
): Promise<Record<string, Owner & Shown>> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const api = spawn(process.execPath, [commandIn(release), 'api'], {
    env: { ...LOOPBACK_ONLY, ...settings, ANDANTE_PORT: String(port), ANDANTE_LOG_LEVEL: 'error' },
    stdio: 'inherit',
  });
  try {
    await until(() => fetch(`${url}/health`).catch(() => undefined), { what: 'the API is up' });
    const situations: Record<string, Owner & Shown> = {};
    for (const [name, owner] of Object.entries(owners))
      situations[name] = { ...owner, ...(await showAll(new Andante({ url, key: owner.key }))) };
    return situations;
  } finally {
    if (api.kill()) await once(api, 'exit');
  }
}

export async function takeSnapshot(
  stack: Stack,
  release: string,
  owners: Record<string, Owner>,
): Promise<object> {
  const { encryptionKey, adminSecret, postgresPassword } = required(readSecrets(stack.dataDir), 'secrets');
  const snapshot = {
    stoppedAt: new Date(),
    encryptionKey,
    sandboxChanges: readFileSync(join(stack.dataDir, 'sandbox/changes.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  };
  await withPostgres(stack.dataDir, postgresPassword, async (url) => {
    Object.assign(snapshot, await readTables(url.reveal()));
    await stack.withTemporalAlone(async ({ connection }) => {
      const settings = {
        DATABASE_URL: url.reveal(),
        TEMPORAL_ADDRESS: (connection as Connection).options.address,
        ANDANTE_ENCRYPTION_KEY: encryptionKey,
        ANDANTE_ADMIN_SECRET: adminSecret,
      };
      Object.assign(snapshot, { situations: await askApi(release, settings, owners) });
    });
  });
  return snapshot;
}
