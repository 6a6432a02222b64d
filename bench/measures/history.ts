import type { Body } from '../../clients/typed/index.js';
import { connect, steadyGap } from '../support/accounts.js';
import { until } from '../support/async.js';
import type { Steps } from '../support/campaigns.js';
import { startCluster } from '../support/cluster.js';
import type { Result } from '../support/figures.js';
import { temporalClient } from '../support/temporal.js';
import { required } from '../support/values.js';

const STEPS: Steps = [
  { type: 'invite', note: 'Hi' },
  { type: 'message', text: 'First' },
  { type: 'wait', duration: '2s' },
  { type: 'message', text: 'Second' },
];

export async function measureHistory(): Promise<Result[]> {
  const cluster = await startCluster();
  const [client, { sandbox }] = [await cluster.tenant(), cluster];
  const temporal = await temporalClient(cluster.temporal.address);
  // With gaps, so that every step has the timer that it has in real use.
  const gaps = {
    profile: steadyGap(0.5),
    search: steadyGap(0.5),
    write: steadyGap(1),
    other: steadyGap(0.2),
  };
  const { viewer } = await connect(cluster, client, 0, ['fast', { gaps }]);
  await sandbox.behave({ viewer, acceptPercent: 50, replyPercent: 15, answerSeconds: 5 });

  async function run(body: Body<'POST /campaigns'>): Promise<{ events: number; listId: string }> {
    const { campaign } = await client.call('POST /campaigns', { body });
    await temporal.workflow.getHandle(campaign.workflowId).result();
    const query = `AndanteCampaignId = "${campaign.id}"`;
    await until(
      async () => (await temporal.workflow.count(`${query} AND ExecutionStatus = "Running"`)).count === 0,
    );
    let events = 0;
    for await (const { historyLength } of temporal.workflow.list({ query })) events += historyLength;
    return { events, listId: required(campaign.listId, 'list') };
  }
  const crawl = await run({
    type: 'crawl',
    name: 'Bench',
    search: { keywords: 'engineer' },
    maxSearchResults: 25,
    maxProfiles: 60,
  });
  const perProfile = crawl.events / 60;
  const outreach = await run({
    type: 'outreach',
    name: 'Bench',
    listId: crawl.listId,
    steps: STEPS,
    withdrawAfter: '30s',
  });
  const writes = (await sandbox.writes({ viewer })).length;
  await cluster.stop();
  const baseline = 'a timer and an activity make 11';
  return [
    {
      what: 'History events for each crawled profile',
      figure: perProfile.toFixed(1),
      baseline,
      target: 'at most 12.5',
      holds: perProfile <= 12.5,
    },
    {
      what: 'History events of a campaign and all its leads, for each outreach action',
      figure: `${(outreach.events / writes).toFixed(1)}, over ${writes} writes`,
      baseline,
      target: 'at most 36',
      holds: outreach.events / writes <= 36,
    },
  ];
}
