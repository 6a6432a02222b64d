import { inParallel } from './cluster.mjs';

/** Gives each account a crawl with the usual settings, from a seed of its own: a step reads a profile and its sidebar. */
export async function startCrawls({ sandbox }, client, accounts, between = () => {}) {
  const seeds = (await sandbox.people({ start: 5000, count: 2 * accounts.length + 20 })).filter(
    ({ hidden }) => !hidden,
  );
  return inParallel(accounts, 4, async ({ userId }, index) => {
    await between(index);
    const body = {
      type: 'crawl',
      name: 'Bench',
      seeds: [seeds[index].publicId],
      maxProfiles: 10_000,
      maxDepth: 5,
      reuseProfilesForDays: 0,
    };
    return (await client.call('POST /campaigns', { userId, body })).campaign;
  });
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);
