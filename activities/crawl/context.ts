import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import { type Assessor, assessorOf } from '../../core/crawl/assess.js';
import { CrawlChange } from '../../core/crawl/change.js';
import type { CrawlSettings } from '../../core/crawl/crawl.js';
import type { CrawlState } from '../../core/crawl/order.js';
import { learnPlaces, placesAmong } from '../../core/crawl/place.js';
import type { EntryRow, Met } from '../../core/crawl/store/frontier.js';
import { readMet } from '../../core/crawl/store/frontier.js';
import type { Problem } from '../../core/errors.js';
import type { Done } from '../../core/jobs/answer.js';
import { done } from '../../core/jobs/answer.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { Pacing, WorkRules } from '../jobs/step.js';
import { openCrawl } from './state.js';

export interface CrawlContext extends Locked, Omit<Met, 'entries'>, Assessor {
  settings: CrawlSettings;
  change: CrawlChange;
}

export const settingsOf = ({ job }: Locked): CrawlSettings => inputOf(job, 'crawl');

export function notePlaces(
  { settings, crawl: { findings } }: CrawlContext,
  hits: readonly { location: string | null }[],
): void {
  if (!settings.keepToPlace) return;
  const names = placesAmong(findings.matched).map(({ name }) => name);
  findings.places = learnPlaces(
    findings.places ?? [],
    names,
    hits.map(({ location }) => location),
  );
}

/** Lets `alter` change the crawl and the entries of these people, and then saves that with the job's progress. */
export async function changeCrawl(
  locked: Locked,
  personIds: readonly string[],
  alter: (context: CrawlContext) => Promise<void> | void,
): Promise<Done<CrawlState>> {
  const { tx, job, account } = locked;
  const settings = settingsOf(locked);
  const { entries, ...met } = await readMet(tx.db, { jobId: job.id, accountId: account.id }, personIds);
  const { crawl } = met;
  // A campaign may have begun on the list since the crawl did.
  if (settings.needsApproval) await assertFeedsNoCampaign(tx.db, { id: crawl.listId });
  const change = new CrawlChange(crawl, entries);
  await alter({ ...locked, ...met, ...assessorOf(settings, crawl.findings, tx.now), settings, change });
  await change.save(tx);
  const state = await openCrawl(locked);
  // This comes last, so that it is written together with the job's next wait.
  updateJob(tx, job, { done: crawl.counts.visited, total: Math.max(job.total, crawl.counts.visited) });
  return state;
}

/** Changes a person's entry, unless a merge or an erasure has taken it away. */
export function amendEntry(
  { change }: CrawlContext,
  personId: string,
  amend: (entry: EntryRow) => Partial<EntryRow>,
): void {
  const entry = change.entryOf(personId);
  if (entry) change.put({ ...entry, ...amend(entry) });
}

/** Passes over a person's page that could not be read. */
export async function passOver(
  locked: Locked,
  failure: Problem,
  personId: string,
  amend: (entry: EntryRow) => Partial<EntryRow>,
): Promise<Done<CrawlState>> {
  const { result } = await changeCrawl(locked, [personId], (context) => {
    amendEntry(context, personId, amend);
    context.crawl.counts.failed++;
    context.crawl.failureStreak++;
  });
  return done({ ...result, failure });
}

/** What all of a crawl's requests have in common. */
export function crawlWork(locked: Locked, kind: Turn['kind'], what: string): Pacing & WorkRules<CrawlState> {
  return {
    kind: 'paced',
    turn: { kind, key: `${locked.job.id}:${what}`, campaign: settingsOf(locked).pace },
    tries: PATIENT_TRIES,
  };
}
