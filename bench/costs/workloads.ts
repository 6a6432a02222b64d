// The three kinds of work that make up an account's week. Each has a timer in every step, as it has in real use, and is
// sized to leave a 2-core machine some room. Each starts paused.
import type { Andante } from '../../clients/typed/index.js';
import type { PaceChange } from '../../core/pacing/pace.js';
import { type Account, connect, steadyGap } from '../support/accounts.js';
import { inParallel } from '../support/async.js';
import { type Cluster, firstWorker } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import { cpuMs } from '../support/figures.js';
import { listOfStrangers } from '../support/leads.js';
import { requestCounter } from '../support/request-log.js';
import { range } from '../support/values.js';
import type { Workload } from './rounds.js';

export const CRAWLERS = 16;
const POLLERS = 20;
const SENDERS = 6;
const LEADS_EACH = 300;

function cpuMsByPart(cluster: Cluster): Record<string, number> {
  return {
    Temporal: cpuMs(cluster.temporal.pid()),
    worker: cpuMs(firstWorker(cluster).pid()),
    Postgres: cpuMs(cluster.postgres.pid(), true),
    API: cpuMs(cluster.api.pid()),
    sandbox: cpuMs(process.pid),
  };
}

function controlInboxes(client: Andante, accounts: Account[], command: 'pause' | 'resume'): Promise<unknown> {
  return inParallel(accounts, 4, ({ userId }) => client.call(`POST /inbox/${command}`, { userId }));
}

function controlCampaigns(client: Andante, ids: string[], command: 'pause' | 'resume'): Promise<unknown> {
  return inParallel(ids, 4, (id) => client.call(`POST /campaigns/:id/${command}`, { params: { id } }));
}

async function connectPaused(
  cluster: Cluster,
  { firstMember, count, pace }: { firstMember: number; count: number; pace: PaceChange },
): Promise<{ client: Andante; accounts: Account[] }> {
  const client = await cluster.tenant();
  const accounts = await inParallel(range(count), 4, async (index) => {
    const account = await connect(cluster, client, firstMember + index, ['fast', pace]);
    await controlInboxes(client, [account], 'pause');
    return account;
  });
  return { client, accounts };
}

/** A unit is one step, which reads a profile and its sidebar. */
export async function crawlSteps(cluster: Cluster): Promise<Workload> {
  const pace = { gaps: { profile: steadyGap(1) } };
  const { client, accounts } = await connectPaused(cluster, { firstMember: 0, count: CRAWLERS, pace });
  const ids = await startCrawls(cluster, client, accounts);
  await controlCampaigns(client, ids, 'pause');
  return {
    resume: () => controlCampaigns(client, ids, 'resume'),
    pause: () => controlCampaigns(client, ids, 'pause'),
    countUnits: requestCounter(cluster.sandbox, 'profile'),
    cpuMsByPart: async () => cpuMsByPart(cluster),
  };
}

/** A unit is one poll that finds nothing new. */
export async function quietPolls(cluster: Cluster): Promise<Workload> {
  const pace = { inboxPollSeconds: 1 };
  const { client, accounts } = await connectPaused(cluster, { firstMember: 100, count: POLLERS, pace });
  return {
    async resume() {
      // Sandbox accounts slow down when the sandbox has not changed for 90 seconds.
      for (const { viewer } of accounts.slice(0, 1))
        await cluster.sandbox.behave({ viewer, replyPercent: 0 });
      await controlInboxes(client, accounts, 'resume');
    },
    pause: () => controlInboxes(client, accounts, 'pause'),
    countUnits: requestCounter(cluster.sandbox, 'notifications'),
    cpuMsByPart: async () => cpuMsByPart(cluster),
  };
}

/**
 * A unit is one invitation or message with all that it causes: the lead's workflow and profile read, the campaign's work, and
 * reading acceptances and threads. Polls are a unit of their own, so `pollMs` is taken off for each.
 */
export async function outreachWrites(cluster: Cluster, pollMs: number): Promise<Workload> {
  const { sandbox } = cluster;
  const pace = { gaps: { profile: steadyGap(1), write: steadyGap(1), other: steadyGap(1) } };
  const { client, accounts } = await connectPaused(cluster, { firstMember: 200, count: SENDERS, pace });
  const ids = await inParallel(accounts, 1, async (account, index) => {
    const { viewer, userId } = account;
    const behaviour = {
      acceptPercent: 50,
      replyPercent: 30,
      answerSeconds: 2,
      invitationsPerWeek: LEADS_EACH,
    };
    await sandbox.behave({ viewer, ...behaviour });
    const listId = await listOfStrangers(sandbox, client, account, {
      start: 100_000 + 1000 * index,
      count: LEADS_EACH,
    });
    const { campaign } = await client.call('POST /campaigns', {
      userId,
      body: {
        type: 'outreach',
        name: 'Bench',
        listId,
        steps: [{ type: 'invite' }, { type: 'message', text: 'Thanks for connecting' }],
      },
    });
    await controlCampaigns(client, [campaign.id], 'pause');
    return campaign.id;
  });
  const control = (command: 'pause' | 'resume'): Promise<unknown> =>
    Promise.all([controlCampaigns(client, ids, command), controlInboxes(client, accounts, command)]);
  const countPolls = requestCounter(sandbox, 'notifications');
  return {
    resume: () => control('resume'),
    pause: () => control('pause'),
    countUnits: requestCounter(sandbox, 'invite', 'send_message'),
    cpuMsByPart: async () => ({ polls: -pollMs * (await countPolls()), ...cpuMsByPart(cluster) }),
  };
}
