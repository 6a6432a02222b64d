import { isDeepStrictEqual } from 'node:util';
import type { Account } from '../accounts/store/accounts.js';
import { isOwner } from '../people/save-profile.js';
import { findProfiles } from '../people/store/profiles.js';
import type { Tx } from '../store/store.js';
import { assessorOf, isGoodReferrer } from './assess.js';
import { CrawlChange } from './change.js';
import type { CrawlSettings } from './crawl.js';
import type { Crawl } from './store/crawls.js';
import { findEntriesToJudge } from './store/frontier.js';

/** Few enough that a batch holds the account's lock, and the process's one thread, for only a moment. */
const PEOPLE_PER_BATCH = 1000;

/** Judges the people after `judgedThrough` from what is stored, and saves the crawl. The caller must hold the job's row lock. */
export async function judgeNextBatch(
  tx: Tx,
  account: Account,
  crawl: Crawl,
  settings: CrawlSettings,
): Promise<void> {
  const batch = await findEntriesToJudge(
    tx.db,
    { jobId: crawl.jobId, accountId: account.id },
    { after: crawl.judgedThrough ?? 0, limit: PEOPLE_PER_BATCH },
  );
  const entries = batch.map(({ entry }) => entry);
  const profiles = await findProfiles(
    tx.db,
    entries.flatMap(({ state, personId }) => (state === 'visited' ? personId : [])),
  );
  const { assess } = assessorOf(settings, crawl.findings, tx.now);
  const change = new CrawlChange(crawl, entries);
  for (const { entry, degree, referrer: storedReferrer, ...person } of batch) {
    const profile = profiles.get(entry.personId);
    const referrer = change.entryOf(entry.foundThrough ?? '') ?? storedReferrer;
    const judged = assess(entry, {
      headline: person.headline,
      location: profile?.location ?? person.location,
      profile,
      isConnection: degree === 1,
      isOwn: isOwner(account, person),
      hasGoodReferrer: !referrer || isGoodReferrer(referrer),
    });
    if (!isDeepStrictEqual(judged, entry)) change.put(judged, profile);
  }
  crawl.judgedThrough = batch[PEOPLE_PER_BATCH - 1]?.seq ?? null;
  await change.save(tx);
}
