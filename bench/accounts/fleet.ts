// Many accounts at the default pace, as they are once they have run for a while.
import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import type { Andante } from '../../clients/typed/index.js';
import { DEFAULT_PACE } from '../../core/pacing/pace.js';
import { meanStepMs } from '../../core/pacing/step-time.js';
import { type Account, connect, noonZone } from '../support/accounts.js';
import { inParallel } from '../support/async.js';
import type { Steps } from '../support/campaigns.js';
import type { Cluster } from '../support/cluster.js';
import { startCrawls } from '../support/crawls.js';
import { range } from '../support/values.js';

export const SECONDS_PER_PROFILE = meanStepMs(DEFAULT_PACE, 'profile') / 1000;
/** A poll comes up to a fifth later than its setting. */
export const SECONDS_PER_POLL = 1.1 * DEFAULT_PACE.inboxPollSeconds;

/**
 * At the default pace an account works for about 10 minutes and rests for 12. This puts each at a
 * point of its own in that cycle.
 */
const SPREAD_OVER_THE_CYCLE = `
  update accounts set last_action_at = now(), rhythm = rhythm || jsonb_build_object(
    'onBreak', seq % 100 < 56, 'gapMs', case when seq % 100 < 56 then (seq % 100) * 750000 / 56 else 0 end,
    'actionsBeforeBreak', case when seq % 100 < 56 then 25 else 1 + seq % 25 end,
    'longBreakAt', floor(extract(epoch from now()) * 1000) + 7200000)`;

const STEPS: Steps = [
  { type: 'invite', note: 'Hi {{firstName}}' },
  { type: 'message', text: 'Thanks for connecting' },
  { type: 'wait', duration: '2d' },
  { type: 'message', text: 'One more thing' },
];
/** More than a day's invitations. */
const LEADS_EACH = 30;
const START_GAP_MS = 200;

async function startOutreach({ sandbox }: Cluster, client: Andante, accounts: Account[]): Promise<void> {
  await inParallel(accounts, 4, async ({ userId }, index) => {
    await delay(START_GAP_MS);
    const people = await sandbox.people({ start: 100_000 + index * LEADS_EACH, count: LEADS_EACH });
    const { list } = await client.call('POST /lists', {
      file: people.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
    });
    await client.call('POST /campaigns', {
      userId,
      body: { type: 'outreach', name: 'Bench', listId: list.id, steps: STEPS },
    });
  });
}

export interface Fleet {
  crawlers: Account[];
  senders: Account[];
}

/** They connect evenly over `rampMs`, so that their polls do not come together. */
export async function startFleet(
  cluster: Cluster,
  { count, outreachShare, rampMs }: { count: number; outreachShare: number; rampMs: number },
): Promise<Fleet> {
  const client = await cluster.tenant();
  const startedAt = Date.now();
  const accounts = await inParallel(range(count), 4, async (member) => {
    await delay(Math.max(0, startedAt + (rampMs * member) / count - Date.now()));
    // Around the clock and past warm-up, so that the run can be made at any hour.
    return connect(cluster, client, member, [{ workingHours: null, warmUp: false }], noonZone());
  });
  const db = new pg.Client(cluster.postgres.url);
  await db.connect();
  await db.query(SPREAD_OVER_THE_CYCLE);
  await db.end();
  const isSender = (index: number): boolean =>
    Math.floor((index + 1) * outreachShare) > Math.floor(index * outreachShare);
  const [crawlers, senders] = [
    accounts.filter((_, index) => !isSender(index)),
    accounts.filter((_, index) => isSender(index)),
  ];
  await startCrawls(cluster, client, crawlers, () => delay(START_GAP_MS));
  await startOutreach(cluster, client, senders);
  return { crawlers, senders };
}
