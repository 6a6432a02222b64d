// Records a history of every workflow type, which `npm test` then replays against the workflow code.
import { existsSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { historyToJSON } from '@temporalio/common/lib/proto-utils';
import { connect } from '../bench/support/accounts.js';
import { until } from '../bench/support/async.js';
import { ROOT } from '../bench/support/checkout.js';
import { firstWorker, startCluster } from '../bench/support/cluster.js';
import { type History, temporalClient } from '../bench/support/temporal.js';
import { required } from '../bench/support/values.js';
import { GENERATION } from '../core/temporal/task-queue.js';
import { RECORDING_PATH, type Recording, readRecording, replayFailuresIn } from './histories.js';

const { values: options } = parseArgs({ options: { unreleased: { type: 'boolean' } } });
const before = existsSync(RECORDING_PATH) && !options.unreleased ? readRecording() : undefined;
if (before?.generation === GENERATION && (await replayFailuresIn(before.histories)).length > 0) {
  console.error(
    `The histories of generation ${GENERATION} no longer replay. Raise GENERATION in core/temporal/task-queue.ts first.`,
    'If nobody runs this generation yet, pass --unreleased instead.',
  );
  process.exit(1);
}

const cluster = await startCluster();
const client = await cluster.tenant();
const temporal = await temporalClient(cluster.temporal.address);
const { viewer } = await connect(cluster, client, 0, ['fast']);

async function ended(jobId: string): Promise<void> {
  await until(async () => (await client.call('GET /jobs/:jobId', { params: { jobId } })).job.endedAt);
}

async function crawlAndReachOut(): Promise<void> {
  const { campaign: crawl } = await client.call('POST /campaigns', {
    body: {
      type: 'crawl',
      name: 'Crawl',
      search: { keywords: 'engineer' },
      maxSearchResults: 10,
      maxProfiles: 6,
    },
  });
  await client.call('POST /campaigns/:id/pause', { params: crawl });
  await temporal.workflow.getHandle(crawl.workflowId).signal('resume');
  await ended(crawl.id);
  const { campaign } = await client.call('POST /campaigns', {
    body: {
      type: 'outreach',
      name: 'Outreach',
      listId: required(crawl.listId, 'list'),
      steps: [
        { type: 'visit' },
        { type: 'invite', note: 'A note' },
        { type: 'message', text: 'First' },
        { type: 'wait', duration: '3d' },
        { type: 'message', text: 'Second' },
      ],
    },
  });
  await until(async () => {
    const { leads } = await client.call('GET /campaigns/:id/leads', { params: campaign });
    return leads.some(({ waiting }) => waiting?.reason === 'delay');
  });
  await temporal.workflow.getHandle(campaign.workflowId).signal('pause');
  await until(
    async () =>
      (await client.call('GET /campaigns/:id/progress', { params: campaign })).progress.status === 'paused',
  );
}

async function compileDossiers(): Promise<void> {
  const { jobId } = await client.call('POST /dossiers', {
    body: { company: 'foxglove-systems', maxLeaders: 1, maxSearchPages: 1, maxJobs: 5 },
  });
  await ended(jobId);
  const { schedule } = await client.call('POST /dossiers/:id/schedule', {
    params: { id: jobId },
    body: { every: '30d' },
  });
  await temporal.schedule.getHandle(schedule.scheduleId).trigger();
  await until(async () => (await client.call('GET /dossiers')).dossiers.length > 1);
}

async function sendInDoubt(): Promise<void> {
  const [friend] = (await cluster.sandbox.person({ id: viewer })).connections;
  await client.call('PATCH /accounts/:userId', {
    params: required((await client.call('GET /accounts')).accounts[0], 'account'),
    body: { pace: { confirmMinutes: 0.05 } },
  });
  await cluster.sandbox.addFault({ viewer, operation: 'send_message', effect: { type: 'lose_answer' } });
  const { action } = await client.call('POST /send', {
    body: { profileUrl: required(friend, 'friend'), message: 'By hand' },
  });
  await ended(action.jobId);
}

async function cancelCrawl(): Promise<void> {
  const { campaign } = await client.call('POST /campaigns', {
    body: { type: 'crawl', name: 'Cancelled', search: { keywords: 'sales' }, pace: { minGapSeconds: 60 } },
  });
  await client.callAny('GET /profile/me');
  await temporal.workflow.getHandle(campaign.workflowId).cancel();
  await ended(campaign.id);
}

async function stopInvitedLead(): Promise<void> {
  await cluster.sandbox.behave({ viewer, acceptPercent: 0 });
  const { results } = await client.call('GET /search/people', { query: { keywords: 'designer' } });
  const id = required(results.find(({ degree, memberId }) => memberId && degree !== 1)?.memberId, 'stranger');
  const { campaign } = await client.call('POST /campaigns', {
    body: {
      type: 'outreach',
      name: 'Stopped',
      keepOpen: true,
      exclusive: false,
      cooldownDays: 0,
      steps: [{ type: 'invite' }],
    },
  });
  await client.call('PUT /campaigns/:id/leads', { params: campaign, body: { profileUrl: id } });
  const params = { id: campaign.id, person: id };
  await until(async () => (await client.call('GET /campaigns/:id/leads/:person', { params })).lead.invitedAt);
  await client.call('POST /people/:id/stop', { params: { id } });
}

async function meetLimitWithDigestOn(): Promise<void> {
  await client.call('PATCH /digest', { body: { hour: 8 } });
  await cluster.sandbox.addFault({
    viewer,
    effect: { type: 'status', status: 429, headers: { 'retry-after': '3600' } },
  });
  await client.call('POST /sync');
  await until(async () => {
    const query = 'WorkflowType IN ("accountLimit", "dailyDigest", "leftInvitation")';
    let asleep = 0;
    for await (const { history } of temporal.workflow.list({ query }).intoHistories())
      if ((history as History).events?.some((event) => event.timerStartedEventAttributes)) asleep++;
    return asleep >= 3;
  });
}

await cluster.sandbox.fillInbox({ viewer, threads: 3 });
await cluster.sandbox.behave({ viewer, acceptPercent: 100, replyPercent: 0, answerSeconds: 1 });
await client.call('POST /webhooks', {
  body: {
    url: `${cluster.url}/nowhere`,
    events: ['campaign_paused'],
    secret: 'the-secret-of-recorded-histories',
  },
});
await sendInDoubt();
await Promise.all([crawlAndReachOut(), compileDossiers()]);
for (const { jobId } of [
  await client.call('POST /diagnosis'),
  await client.call('POST /lists/search', { body: { search: { keywords: 'designer' }, maxResults: 5 } }),
  await client.call('POST /sync'),
])
  await ended(jobId);
await cancelCrawl();
await stopInvitedLead();
await meetLimitWithDigestOn();
await firstWorker(cluster).stop('SIGTERM');

const recording: Recording = { generation: GENERATION, histories: [] };
for await (const { workflowId, history } of temporal.workflow.list().intoHistories())
  recording.histories.push({ workflowId, history: JSON.parse(historyToJSON(history as History)) });
const text = JSON.stringify(recording).replaceAll(`@${hostname()}`, '@host').replaceAll(ROOT, '/');
writeFileSync(RECORDING_PATH, gzipSync(text));
console.log(`Recorded ${recording.histories.length} histories of generation ${GENERATION}.`);
await cluster.stop();
process.exit();
