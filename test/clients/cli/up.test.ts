import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Client, Connection } from '@temporalio/client';
import { expect, onTestFinished, test } from 'vitest';
import { identify } from '../../../clients/cli/stack/pid-files.js';
import { findTemporalBinary } from '../../../clients/cli/stack/temporal-binary.js';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { client } from '../../support/client.js';
import { andante, startStack, temporaryDir } from '../../support/command.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';

const CRAWL = {
  type: 'crawl',
  name: 'Crawl',
  search: { keywords: 'engineer' },
  maxSearchResults: 5,
  maxProfiles: 40,
};

test('the stack starts, gives metrics, refuses a second instance, and leaves nothing behind', async () => {
  const dataDir = temporaryDir();
  const stack = await startStack(dataDir);
  const { apiUrl, sandboxApiKey, temporalUiUrl } = stack.runtime;
  expect(statSync(join(dataDir, 'runtime.json')).mode & 0o777).toBe(0o600);
  for (const shown of [apiUrl, temporalUiUrl, 'curl ']) expect(stack.output()).toContain(shown);
  expect((await fetch(temporalUiUrl)).status).toBe(200);
  expect((await client(apiUrl, sandboxApiKey).get('/session')).sessionValid).toBe(true);

  // Without this, Temporal's server reports to its makers.
  if (process.platform === 'linux')
    expect(
      readFileSync(`/proc/${stack.serverPids[1]}/environ`, 'utf8').includes(
        'TEMPORAL_VERSION_CHECK_DISABLED=1',
      ),
    ).toBe(true);

  const sandbox = sandboxControl(stack.runtime.sandboxUrl);
  const user = client(apiUrl, sandboxApiKey);
  await sandbox.addFault({ operation: 'profile', effect: { type: 'retired' } });
  await user.get('/profile/me');
  await user.post('/post', { text: 'A post' });
  await sandbox.addFault({ operation: 'profile', effect: { type: 'status', status: 429 } });
  await user.get('/profile/me');
  const metrics = await (await fetch(`${apiUrl}/metrics`)).text();
  for (const line of [
    /^andante_actions\{type="post",status="completed"\} 1$/m,
    /^andante_open_jobs\{kind="profile",reason="rate_limited"\} 1$/m,
    /^andante_linkedin_errors_total\{kind="throttled".* 1$/m,
    /^andante_fallback_reads_total\{/m,
    /^andante_webhook_oldest_pending_seconds 0$/m,
    /^temporal_activity_execution_latency/m,
  ])
    expect(metrics).toMatch(line);

  const second = await andante(['up', '--data-dir', dataDir, '--port', '0']).exited;
  expect(second).toEqual({ code: 1, output: expect.stringMatching(/already runs.*\n.*--data-dir/) });
  const created = await andante(['tenant', 'create', 'Agency', '--data-dir', dataDir]).exited;
  expect((await client(apiUrl, /voy_\w+/.exec(created.output)[0]).get('/accounts')).accounts).toEqual([]);

  expect((await stack.stop('SIGINT')).code).toBe(0);
  expect(stack.serverPids.map(identify)).toEqual([undefined, undefined]);
  expect(existsSync(join(dataDir, 'runtime.json'))).toBe(false);
});

test.each([
  { cli: 'that has no news feed starts all the same', hasNews: false },
  { cli: 'that has a news feed is told not to fetch it', hasNews: true },
])('an installed Temporal $cli', async ({ hasNews }) => {
  const [flag, real] = ['--ui-disable-news-fetch', await findTemporalBinary('cli')];
  const wrapper = join(temporaryDir(), 'temporal');
  // The real server runs. Only whether its command knows the flag is changed.
  const script = `#!/bin/sh
    case "$*" in *--help*) '${real}' "$@" | grep -v -e ${flag}; ${hasNews ? `echo ${flag};` : ''} exit;; esac
    for arg; do
      shift
      if [ "$arg" != ${flag} ]; then set -- "$@" "$arg"
      else ${hasNews ? 'touch "$0.told"' : 'echo "Error: unknown flag: $arg"; exit 1'}; fi
    done
    exec '${real}' "$@"`;
  writeFileSync(wrapper, script, { mode: 0o755 });

  const { runtime } = await startStack(temporaryDir(), { ANDANTE_TEMPORAL_CLI: wrapper });
  expect((await fetch(runtime.temporalUiUrl)).status).toBe(200);
  expect(existsSync(`${wrapper}.told`)).toBe(hasNews);
});

test('a taken port and a bad setting are explained', async () => {
  const { port } = new URL((await startReceiver()).url);
  expect(await andante(['up', '--data-dir', temporaryDir(), '--port', port]).exited).toEqual({
    code: 1,
    output: expect.stringMatching(/is taken.*\n.*--port/),
  });
  expect(await andante(['worker'], { ANDANTE_ENCRYPTION_KEY: 'short' }).exited).toEqual({
    code: 2,
    output: expect.stringMatching(/DATABASE_URL: is required.*\n.*ANDANTE_ENCRYPTION_KEY: .*32 characters/),
  });
});

test('a crawl killed with the whole stack ends with the same people as an undisturbed one', async () => {
  const dataDir = temporaryDir();
  const killed = await startStack(dataDir);
  const before = client(killed.runtime.apiUrl, killed.runtime.sandboxApiKey);
  const { campaign } = await before.post('/campaigns', CRAWL);
  await eventually(async () => (await before.progress(campaign.id)).done >= 5);
  for (const pid of killed.serverPids) process.kill(pid, 'SIGKILL');
  await killed.stop('SIGKILL');

  const { runtime, output } = await startStack(dataDir);
  expect(output()).not.toContain(runtime.apiKey);
  const after = client(runtime.apiUrl, killed.runtime.sandboxApiKey);
  expect((await after.progress(campaign.id)).done).toBeLessThan(CRAWL.maxProfiles);
  await after.ended(campaign.id);

  const admin = client(runtime.apiUrl, runtime.adminSecret);
  const calm = client(
    runtime.apiUrl,
    (await admin.post('/admin/tenants', { name: 'Calm', sandbox: true })).apiKey,
  );
  await calm.post('/session', { cookies: (await sandboxControl(runtime.sandboxUrl).signIn({})).cookies });
  await calm.patch('/accounts/default', { pace: 'fast' });
  const undisturbed = await calm.ended((await calm.post('/campaigns', CRAWL)).campaign.id);
  const peopleOf = async (user, id) =>
    (await user.all(`/campaigns/${id}/people`, 'people')).map(({ memberId, state, lead, depth }) => [
      memberId,
      state,
      lead,
      depth,
    ]);
  expect(undisturbed.result.visited).toBe(CRAWL.maxProfiles);
  expect(await peopleOf(after, campaign.id)).toEqual(await peopleOf(calm, undisturbed.id));
});

test('the demo runs to its end', async () => {
  const { code, output } = await andante(['demo']).exited;
  expect(output).toContain('Webhook job_completed, signature verified');
  expect(output).toContain('Webhook message_received from');
  expect(output).toMatch(/Webhook person_changed_job: .+ is now .+added 1 to the list/s);
  const [, report] = /The report is at (.+)/.exec(output);
  expect(readFileSync(report, 'utf8')).toContain('<h1>Foxglove Systems</h1>');
  rmSync(dirname(report), { recursive: true });
  expect(output).toMatch(
    /connect → accepted → send → replied → ended: replied.*[1-9] replied, so LinkedIn saw 0 follow-ups/s,
  );
  expect(code).toBe(0);
});

test("all unfinished work goes on after Temporal's database is lost, and each write is made once", async () => {
  const [dataDir, environment] = [temporaryDir(), { ANDANTE_ALLOW_NETWORKS: '127.0.0.1' }];
  const first = await startStack(dataDir, environment);
  let user = client(first.runtime.apiUrl, first.runtime.sandboxApiKey);
  let sandbox = sandboxControl(first.runtime.sandboxUrl);
  let isUp = false;
  const receiver = await startReceiver(() => (isUp ? {} : { status: 429, headers: { 'retry-after': '20' } }));
  await user.post('/webhooks', { url: receiver.url, events: ['campaign_paused'], secret: 'a-secret' });
  const { memberId: viewer } = (await user.get('/session')).account;
  const threads = await sandbox.threads({ viewer });
  const friends = await Promise.all(
    (await sandbox.person({ id: viewer })).connections.slice(0, 40).map((id) => sandbox.person({ id })),
  );
  const [kept, dropped, asked] = friends.filter(
    ({ hidden, memberId }) => !hidden && !threads.some(({ others }) => others.includes(memberId)),
  );
  await sandbox.behave({ viewer, replyPercent: 0 });
  const stepsWith = (duration) => [
    { type: 'message', text: 'First' },
    { type: 'wait', duration },
    { type: 'message', text: 'Second' },
  ];
  const leadOf = async ({ id }) => (await user.get(`/campaigns/${id}/leads`)).leads[0];
  const campaigns = [];
  for (const { memberId } of [kept, dropped]) {
    const { list } = await user.post('/lists', memberId);
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Outreach',
      listId: list.id,
      steps: stepsWith('1d'),
    });
    await eventually(async () => (await leadOf(campaign))?.waiting?.reason === 'delay');
    campaigns.push(campaign);
  }
  const { campaign: asking } = await user.post('/campaigns', {
    type: 'outreach',
    name: 'Asking',
    listId: (await user.post('/lists', asked.memberId)).list.id,
    steps: [{ type: 'ask' }],
  });
  await eventually(async () => (await leadOf(asking))?.waiting?.reason === 'answer');
  const { campaign: crawl } = await user.post('/campaigns', {
    ...CRAWL,
    maxProfiles: 3,
    pace: { minGapSeconds: 1 },
  });
  await user.post(`/campaigns/${crawl.id}/pause`);
  const { jobId } = await user.post('/dossiers', {
    company: 'foxglove-systems',
    maxLeaders: 0,
    maxSearchPages: 1,
  });
  const { schedule } = await user.post(`/dossiers/${jobId}/schedule`, { every: '30d' });
  await receiver.next('campaign_paused');
  await first.stop();

  for (const name of readdirSync(dataDir).filter((file) => file.startsWith('temporal.db')))
    rmSync(join(dataDir, name));
  isUp = true;
  const { runtime } = await startStack(dataDir, environment);
  [user, sandbox] = [client(runtime.apiUrl, runtime.sandboxApiKey), sandboxControl(runtime.sandboxUrl)];
  await user.post(`/campaigns/${campaigns[1].id}/cancel`);
  await user.patch(`/campaigns/${campaigns[0].id}`, { steps: stepsWith('0s') });
  await user.post(`/campaigns/${asking.id}/leads/${asked.memberId}/answer`, { fields: { tier: 'A' } });

  for (const { id } of [campaigns[0], asking])
    expect((await user.ended(id)).result).toEqual({ completed: 1 });
  expect((await user.get('/events?event=lead_asked')).events).toHaveLength(1);
  await eventually(async () => (await leadOf(campaigns[1])).reason === 'campaign_ended');
  expect((await sandbox.writes({ viewer })).map(({ to, text }) => [to, text])).toEqual([
    [kept.memberId, 'First'],
    [dropped.memberId, 'First'],
    [kept.memberId, 'Second'],
  ]);
  expect((await user.ended(jobId)).status).toBe('completed');
  await eventually(async () => (await user.get('/webhooks/deliveries')).deliveries[0].status === 'delivered');

  const connection = await Connection.connect({ address: runtime.temporalAddress });
  onTestFinished(() => connection.close());
  const temporal = new Client({ connection });
  await eventually(() =>
    temporal.schedule
      .getHandle(schedule.scheduleId)
      .describe()
      .catch(() => undefined),
  );
  expect((await temporal.workflow.getHandle(crawl.workflowId).query('progress')).status).toBe('paused');
  await temporal.workflow.getHandle(crawl.workflowId).signal('resume');
  expect((await user.ended(crawl.id)).progress).toMatchObject({ status: 'completed', done: 3 });
  const { config } = await connection.workflowService.describeNamespace({ namespace: 'default' });
  expect(Number(config.workflowExecutionRetentionTtl.seconds)).toBe(30 * 24 * 3600);
});

test('a backup made while work runs is restored into an empty folder, where writes wait for their release', async () => {
  const [dataDir, restoredDir, files] = [temporaryDir(), temporaryDir(), temporaryDir()];
  const [file, cut] = [join(files, 'whole'), join(files, 'cut')];
  const first = await startStack(dataDir);
  let user = client(first.runtime.apiUrl, first.runtime.sandboxApiKey);
  const { memberId: viewer } = (await user.get('/session')).account;
  const [{ others }] = await sandboxControl(first.runtime.sandboxUrl).threads({ viewer });
  const message = 'A tab\t, a line\n\\.\nand a 🙂';
  const { action } = await user.post('/send', { profileUrl: others[0], message });
  const { campaign } = await user.post('/campaigns', {
    ...CRAWL,
    maxProfiles: 500,
    pace: { minGapSeconds: 0.5 },
  });
  await eventually(async () => (await user.progress(campaign.id)).done >= 2);
  expect(await andante(['backup', file, '--data-dir', dataDir]).exited).toMatchObject({ code: 0 });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await user.post('/keys', { name: 'Made later' });
  await first.stop();

  writeFileSync(cut, readFileSync(file).subarray(0, -20));
  const refusals = [
    [['backup', file, '--data-dir', dataDir], /exists already/],
    [['backup', join(files, 'new'), '--data-dir', restoredDir], /no database of Andante/],
    [['restore', file, '--data-dir', dataDir], /is not empty/],
    [['restore', cut, '--data-dir', restoredDir], /not a whole backup/],
  ];
  for (const [args, cause] of refusals)
    expect(await andante(args).exited).toEqual({
      code: expect.toBeOneOf([1, 2]),
      output: expect.stringMatching(cause),
    });
  const withSecrets = ['--secrets', join(dataDir, 'secrets.json')];
  expect(await andante(['restore', file, '--data-dir', restoredDir, ...withSecrets]).exited).toEqual({
    code: 0,
    output: expect.stringContaining('/api/writes/release'),
  });

  const { runtime } = await startStack(restoredDir);
  user = client(runtime.apiUrl, first.runtime.sandboxApiKey);
  const written = async () =>
    (await sandboxControl(runtime.sandboxUrl).writes({ viewer })).map(({ text }) => text);
  expect((await user.get('/keys')).keys).toHaveLength(1);
  expect((await user.get(`/actions/${action.id}`)).action).toMatchObject({
    status: 'completed',
    text: message,
  });
  const { done } = await user.progress(campaign.id);
  await eventually(async () => (await user.progress(campaign.id)).done > done);
  const { jobId } = await user.post('/send', { profileUrl: others[0], message: 'After' });
  await eventually(
    async () => (await user.get(`/jobs/${jobId}`)).job.progress.waiting?.reason === 'writes_held',
  );
  expect(await written()).toEqual([message]);
  await user.post('/writes/release');
  await user.ended(jobId);
  expect(await written()).toEqual([message, 'After']);
});
