// Records what this version leaves behind, for every later one to be tested on: workflow histories and a database.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Client, Connection } from '@temporalio/client';
import { historyToJSON } from '@temporalio/common/lib/proto-utils';
import pg from 'pg';
import { ROOT, startCluster, steadyGap, until } from '../bench/support/cluster.mjs';
import { VERSION } from '../dist/core/version.js';
import { MIGRATIONS } from '../dist/migrations/index.js';

const folder = join(ROOT, 'test/fixtures/releases', VERSION);
if (existsSync(folder)) throw new Error(`${VERSION} is already recorded, and a recording is never changed.`);

const encryptionKey = 'the-encryption-key-of-recorded-releases';
const cluster = await startCluster({ environment: { ANDANTE_ENCRYPTION_KEY: encryptionKey } });
const [client, { sandbox }] = [await cluster.tenant(), cluster];
const temporal = new Client({ connection: await Connection.connect({ address: cluster.temporal.address }) });
const post = (path, body) => client.callAny(`POST ${path}`, { body });
const ended = (jobId) =>
  until(async () => (await client.call('GET /jobs/:jobId', { params: { jobId } })).job.endedAt);

async function useEverything() {
  const { viewer } = await cluster.connect(client, 0, ['fast', { gaps: { profile: steadyGap(0.2) } }]);
  await sandbox.fillInbox({ viewer, threads: 3 });
  await sandbox.behave({ viewer, acceptPercent: 60, replyPercent: 40, answerSeconds: 2 });
  await post('/webhooks', {
    url: `${cluster.url}/nowhere`,
    events: ['campaign_paused'],
    secret: 'the-secret-of-a-recorded-release',
  });
  const search = { keywords: 'engineer' };
  const { campaign: crawl } = await post('/campaigns', {
    type: 'crawl',
    name: 'Crawl',
    search,
    maxSearchResults: 10,
    maxProfiles: 8,
  });
  await post(`/campaigns/${crawl.id}/pause`);
  await temporal.workflow.getHandle(crawl.workflowId).signal('resume');
  await ended(crawl.id);
  const steps = [
    { type: 'invite', note: 'Hi {{firstName}}' },
    { type: 'message', text: 'First' },
    { type: 'wait', duration: '3d' },
    { type: 'message', text: 'Second' },
  ];
  await post('/campaigns', { type: 'outreach', name: 'Outreach', listId: crawl.listId, steps });
  const { campaign: cancelled } = await post('/campaigns', {
    type: 'crawl',
    name: 'Cancelled',
    search,
    pace: { minGapSeconds: 60 },
  });
  await client.callAny('GET /profile/me');
  await temporal.workflow.getHandle(cancelled.workflowId).cancel();
  await post('/post', { text: 'A post' });
  await post('/do-not-contact', { companies: ['Example'] });
  await post('/browsers');
  const { jobId: dossierId } = await post('/dossiers', {
    company: 'foxglove-systems',
    maxLeaders: 1,
    maxSearchPages: 1,
    maxJobs: 5,
  });
  for (const { jobId } of [
    { jobId: dossierId },
    await post('/diagnosis'),
    await post('/lists/search', { search, maxResults: 5 }),
    await post('/sync'),
  ])
    await ended(jobId);
  const { schedule } = await post(`/dossiers/${dossierId}/schedule`, { every: '30d' });
  await temporal.schedule.getHandle(schedule.scheduleId).trigger();
  await ended(await until(async () => (await client.call('GET /dossier-schedules')).schedules[0].lastJobId));
  await ended((await post('/sync')).jobId);
  return dossierId;
}

function save(name, value) {
  const text = JSON.stringify(value)
    .replaceAll(`@${hostname()}`, '@host')
    .replaceAll(ROOT, '/')
    .replaceAll(ROOT.replace(/\/$/, ''), '');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.json.gz`), gzipSync(text));
}

const dossierId = await useEverything();
await cluster.workers[0].stop('SIGTERM');

const histories = [];
for await (const { workflowId, history } of temporal.workflow.list().intoHistories())
  histories.push({ workflowId, history: JSON.parse(historyToJSON(history)) });
save('histories', histories);

const [{ campaigns }, { conversations }] = [
  await client.call('GET /campaigns'),
  await client.call('GET /conversations'),
];
const outreach = campaigns.find(({ type }) => type === 'outreach');
const paths = [
  '/people',
  '/lists',
  '/conversations',
  '/actions',
  '/events',
  '/webhooks',
  '/keys',
  '/do-not-contact',
  '/dossier-schedules',
  '/campaigns',
];
paths.push(
  `/dossiers/${dossierId}`,
  `/campaigns/${outreach.id}/leads`,
  `/conversations/${conversations[0].id}/messages`,
);
const replies = {};
for (const path of paths) replies[path] = await client.callAny(`GET ${path}`);

const db = new pg.Pool({ connectionString: cluster.postgres.url });
const tables = {};
for (const { tablename } of (
  await db.query(
    "select tablename from pg_tables where schemaname = 'public' and tablename not like 'kysely%'",
  )
).rows)
  tables[tablename] = (
    await db.query(`select coalesce(json_agg(t), '[]') as rows from ${tablename} t`)
  ).rows[0].rows;
save('database', { migrations: Object.keys(MIGRATIONS), encryptionKey, key: client.key, tables, replies });

await db.end();
await cluster.stop();
process.exit();
