// Records what this version leaves behind, for every later one to be tested on: a database.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import pg from 'pg';
import { connect, steadyGap } from '../bench/support/accounts.js';
import { until } from '../bench/support/async.js';
import type { Steps } from '../bench/support/campaigns.js';
import { ROOT } from '../bench/support/checkout.js';
import { firstWorker, startCluster } from '../bench/support/cluster.js';
import { temporalClient } from '../bench/support/temporal.js';
import { required } from '../bench/support/values.js';
import { VERSION } from '../core/package.js';
import { MIGRATIONS } from '../migrations/index.js';

const folder = join(ROOT, 'test/fixtures/releases', VERSION);
if (existsSync(folder)) throw new Error(`${VERSION} is already recorded, and a recording is never changed.`);

const encryptionKey = 'the-encryption-key-of-recorded-releases';
const cluster = await startCluster({ environment: { ANDANTE_ENCRYPTION_KEY: encryptionKey } });
const [client, { sandbox }] = [await cluster.tenant(), cluster];
const temporal = await temporalClient(cluster.temporal.address);
const ended = (jobId: string): Promise<string> =>
  until(async () => (await client.call('GET /jobs/:jobId', { params: { jobId } })).job.endedAt);

async function useEverything(): Promise<string> {
  const { viewer } = await connect(cluster, client, 0, ['fast', { gaps: { profile: steadyGap(0.2) } }]);
  await sandbox.fillInbox({ viewer, threads: 3 });
  await sandbox.behave({ viewer, acceptPercent: 60, replyPercent: 40, answerSeconds: 2 });
  await client.call('POST /webhooks', {
    body: {
      url: `${cluster.url}/nowhere`,
      events: ['campaign_paused'],
      secret: 'the-secret-of-a-recorded-release',
    },
  });
  const search = { keywords: 'engineer' };
  const { campaign: crawl } = await client.call('POST /campaigns', {
    body: {
      type: 'crawl',
      name: 'Crawl',
      search,
      maxSearchResults: 10,
      maxProfiles: 8,
    },
  });
  await client.call('POST /campaigns/:id/pause', { params: crawl });
  await temporal.workflow.getHandle(crawl.workflowId).signal('resume');
  await ended(crawl.id);
  const steps: Steps = [
    { type: 'invite', note: 'Hi {{firstName}}' },
    { type: 'message', text: 'First' },
    { type: 'wait', duration: '3d' },
    { type: 'message', text: 'Second' },
  ];
  await client.call('POST /campaigns', {
    body: { type: 'outreach', name: 'Outreach', listId: required(crawl.listId, 'list'), steps },
  });
  const { campaign: cancelled } = await client.call('POST /campaigns', {
    body: {
      type: 'crawl',
      name: 'Cancelled',
      search,
      pace: { minGapSeconds: 60 },
    },
  });
  await client.callAny('GET /profile/me');
  await temporal.workflow.getHandle(cancelled.workflowId).cancel();
  const [friend] = (await sandbox.person({ id: viewer })).connections;
  const { attachment } = await client.call('POST /attachments', {
    file: 'A plan',
    query: { name: 'plan.txt' },
  });
  await client.call('POST /send', {
    body: { profileUrl: required(friend, 'friend'), message: 'By hand', attachments: [attachment.id] },
  });
  await client.call('PATCH /people/:id', {
    params: { id: required(friend, 'friend') },
    body: { tags: ['Q3'], note: 'A note', outcome: 'interested' },
  });
  await client.call('POST /saved-replies', { body: { name: 'Thanks', text: 'Thanks, {{firstName}}' } });
  await client.call('POST /campaigns/:id/duplicate', { params: crawl, body: {} });
  await client.call('POST /post', { body: { text: 'A post' } });
  await client.call('POST /do-not-contact', { body: { companies: ['Example'] } });
  await client.call('POST /browsers');
  const { jobId: dossierId } = await client.call('POST /dossiers', {
    body: {
      company: 'foxglove-systems',
      maxLeaders: 1,
      maxSearchPages: 1,
      maxJobs: 5,
    },
  });
  for (const { jobId } of [
    { jobId: dossierId },
    await client.call('POST /diagnosis'),
    await client.call('POST /lists/search', { body: { search, maxResults: 5 } }),
    await client.call('POST /sync'),
  ])
    await ended(jobId);
  const { schedule } = await client.call('POST /dossiers/:id/schedule', {
    params: { id: dossierId },
    body: { every: '30d' },
  });
  await temporal.schedule.getHandle(schedule.scheduleId).trigger();
  await ended(await until(async () => (await client.call('GET /dossier-schedules')).schedules[0]?.lastJobId));
  await ended((await client.call('POST /sync')).jobId);
  return dossierId;
}

function save(name: string, value: unknown): void {
  const text = JSON.stringify(value)
    .replaceAll(`@${hostname()}`, '@host')
    .replaceAll(ROOT, '/')
    .replaceAll(ROOT.replace(/\/$/, ''), '');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.json.gz`), gzipSync(text));
}

const dossierId = await useEverything();
await firstWorker(cluster).stop('SIGTERM');

const [{ campaigns }, { conversations }] = [
  await client.call('GET /campaigns'),
  await client.call('GET /conversations'),
];
const outreach = required(
  campaigns.find(({ type }) => type === 'outreach'),
  'campaign',
);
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
  '/saved-replies',
  '/attachments',
  '/changes',
];
paths.push(
  `/dossiers/${dossierId}`,
  `/campaigns/${outreach.id}/leads`,
  `/conversations/${required(conversations[0], 'conversation').id}/messages`,
);
const replies: Record<string, unknown> = {};
for (const path of paths) replies[path] = await client.callAny(`GET ${path}`);

const db = new pg.Pool({ connectionString: cluster.postgres.url });
const tables: Record<string, unknown> = {};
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
