import type { Andante } from '../../clients/typed/index.js';
import type { Account } from './accounts.js';
import { inParallel } from './async.js';
import type { Cluster } from './cluster.js';
import { required } from './values.js';

/** Gives each account a crawl with the usual settings, from a seed of its own: a step reads a profile and its sidebar. Returns their ids. */
export async function startCrawls(
  { sandbox }: Cluster,
  client: Andante,
  accounts: Account[],
  before?: () => Promise<void>,
): Promise<string[]> {
  const seeds = (await sandbox.people({ start: 5000, count: 2 * accounts.length + 20 })).filter(
    ({ hidden }) => !hidden,
  );
  return inParallel(accounts, 4, async ({ userId }, index) => {
    await before?.();
    const { campaign } = await client.call('POST /campaigns', {
      userId,
      body: {
        type: 'crawl',
        name: 'Bench',
        seeds: [required(seeds[index], 'seed').publicId],
        maxProfiles: 10_000,
        maxDepth: 5,
        reuseProfilesForDays: 0,
      },
    });
    return campaign.id;
  });
}
