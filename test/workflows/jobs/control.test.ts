import { execFile } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { findTemporalBinary } from '../../../clients/cli/stack/temporal-binary.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function temporalCli({ workflowId }, ...args) {
  const where = ['--address', system.settings.TEMPORAL_ADDRESS, '--workflow-id', workflowId, '-o', 'json'];
  return (await promisify(execFile)(await findTemporalBinary('cli'), ['workflow', ...args, ...where])).stdout;
}
const queried = async (campaign) =>
  JSON.parse(await temporalCli(campaign, 'query', '--name', 'progress')).queryResult[0];

async function runningCrawl(fields) {
  const user = await system.account();
  const campaign = await user.crawl({ search: { keywords: 'manager' }, maxProfiles: 1000, ...fields });
  await eventually(async () => (await user.progress(campaign.id)).done > 0);
  const crawlRequests = async () =>
    (await user.requests()).filter(({ operation }) => /profile|search|also_viewed/.test(operation)).length;
  return { user, campaign, crawlRequests };
}

describe('pause, resume and progress', () => {
  test('work from the Temporal CLI and agree with the API', async () => {
    const { user, campaign, crawlRequests } = await runningCrawl();
    const receiver = await user.listen(['campaign_paused', 'campaign_resumed']);
    await temporalCli(campaign, 'signal', '--name', 'pause');
    await receiver.next('campaign_paused');
    const { progress } = await user.get(`/campaigns/${campaign.id}/progress`);
    expect(progress).toMatchObject({
      status: 'paused',
      waiting: { reason: 'paused', until: null },
      eta: null,
    });
    await passesSoon(async () => expect(await queried(campaign)).toEqual(progress));

    const before = await crawlRequests();
    await temporalCli(campaign, 'signal', '--name', 'resume');
    await eventually(async () => (await crawlRequests()) > before);
    expect((await queried(campaign)).status).toBe('running');
    expect((await receiver.next('campaign_resumed')).body.data.jobId).toBe(campaign.id);
    await user.post(`/campaigns/${campaign.id}/cancel`);
  });

  test('once the API has answered a pause, no request follows, wherever the step stood', async () => {
    const { user, campaign, crawlRequests } = await runningCrawl();
    await user.fault({ times: 'always', effect: { type: 'delay', ms: 30 } });
    for (const runsForMs of [0, 15, 50, 90, 140]) {
      await delay(runsForMs);
      const { progress } = await user.post(`/campaigns/${campaign.id}/pause`);
      const atPause = await crawlRequests();
      await delay(300);
      expect(await crawlRequests()).toBe(atPause);
      await passesSoon(async () => expect(await queried(campaign)).toEqual(progress));
      await user.post(`/campaigns/${campaign.id}/resume`);
      await eventually(async () => (await crawlRequests()) > atPause);
    }
    await user.post(`/campaigns/${campaign.id}/cancel`);
    const read = (await user.requests('profile')).map(({ subject }) => subject);
    expect(new Set(read).size).toBe(read.length);
  });

  test('a pause given while no worker runs holds when one returns', async () => {
    const { user, campaign, crawlRequests } = await runningCrawl();
    const atPause = await system.withoutWorker(async () => {
      await user.post(`/campaigns/${campaign.id}/pause`);
      return crawlRequests();
    });
    expect((await queried(campaign)).status).toBe('paused');
    await delay(500);
    expect(await crawlRequests()).toBe(atPause);
  });

  test('a wait shows its reason in the history, and a new pace ends it but a restart does not', async () => {
    const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 2 } }] });
    const campaign = await user.crawl({ search: { keywords: 'designer' }, maxProfiles: 4 });
    const { until } = await user.waitsFor(campaign.id, 'daily_cap');
    const usage = await user.get('/usage');
    expect(usage).toMatchObject({
      resetsAt: until,
      usage: { profilesPerDay: { used: 2, cap: 2, remaining: 0 } },
    });
    await eventually(async () =>
      historyText(await system.history(campaign.workflowId)).includes('daily cap is reached, until'),
    );

    await system.withoutWorker(() => user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 3 } } }));
    await eventually(async () => (await user.progress(campaign.id)).done === 3);
    await user.waitsFor(campaign.id, 'daily_cap');
    expect(await user.requests('profile')).toHaveLength(3);
    await user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 10 } } });
    expect((await user.ended(campaign.id)).status).toBe('completed');
  });

  test('a long crawl continues as new, and signals and the query follow it', async () => {
    const { user, campaign } = await runningCrawl({ search: { keywords: 'engineer' } });
    const workflow = system.temporal.workflow.getHandle(campaign.workflowId);
    const { runId } = await workflow.describe();
    await eventually(async () => (await workflow.describe()).runId !== runId);
    await workflow.signal('pause');
    await user.waitsFor(campaign.id, 'paused');
    await passesSoon(async () => expect(await queried(campaign)).toEqual(await user.progress(campaign.id)));
    expect((await system.history(campaign.workflowId, runId)).events.length).toBeLessThan(520);
    expect((await workflow.describe()).searchAttributes).toMatchObject({
      AndanteName: ['Crawl'],
      AndanteUserId: ['main'],
    });
    const [started] = (await system.history(campaign.workflowId)).events;
    expect(historyText(started.workflowExecutionStartedEventAttributes.input)).toContain(
      'Campaign `Crawl`, account `main`',
    );
    const read = (await user.requests('profile')).map(({ subject }) => subject);
    expect(new Set(read).size).toBe(read.length);
    await user.post(`/campaigns/${campaign.id}/cancel`);
  });

  test('the workflow can be found by its campaign', async () => {
    const { user, campaign } = await runningCrawl({ maxProfiles: 1 });
    const query = `AndanteCampaignId = "${campaign.id}" AND AndanteAccountId = "${(await user.get('/session')).account.id}"`;
    await passesSoon(async () => expect((await system.temporal.workflow.count(query)).count).toBe(1));
  });
});

describe('cancelling', () => {
  test('through the API ends the workflow and keeps what was stored', async () => {
    const { user, campaign } = await runningCrawl();
    const { progress } = await user.post(`/campaigns/${campaign.id}/cancel`);
    expect(await system.temporal.workflow.getHandle(campaign.workflowId).result()).toEqual(progress);
    expect(await user.all(`/campaigns/${campaign.id}/people?state=visited`, 'people')).toHaveLength(
      progress.done,
    );
    expect((await user.send('POST', `/campaigns/${campaign.id}/resume`)).error.code).toBe('conflict');
  });

  test('in Temporal shows in the API', async () => {
    const { user, campaign } = await runningCrawl();
    await temporalCli(campaign, 'cancel');
    expect((await user.ended(campaign.id)).status).toBe('cancelled');
  });
});
