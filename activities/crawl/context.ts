import { type CrawlSettings, leftOutOfCrawl, missingOfCrawl } from '../../core/crawl/crawl.js';
import { judgeOf } from '../../core/people/match/judge.js';
import { isInPlace, learnPlaces, placesAmong } from '../../core/crawl/place.js';
import type { Crawl } from '../../core/crawl/store/crawls.js';
import { getCrawl } from '../../core/crawl/store/crawls.js';
import type { Frontier, Met, Pending } from '../../core/crawl/store/frontier.js';
import { readFrontier, readMet, saveCrawl } from '../../core/crawl/store/frontier.js';
import type { Problem } from '../../core/errors.js';
import type { Done } from '../../core/jobs/answer.js';
import { DONE, done } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { addLeads } from '../../core/lists/lists.js';
import type { NewLead } from '../../core/lists/store/lists.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import type { Profile } from '../../core/people/person.js';
import type { StoredProfile } from '../../core/people/store/profiles.js';
import { completeness } from '../../core/results/missing.js';
import { DAY } from '../../core/time.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { Pacing, WorkRules } from '../jobs/step.js';

/** What a crawl's workflow chooses its next read by. */
export interface CrawlState {
  visited: number;
  maxProfiles: number;
  /** The depth of the first person in the frontier, if there is one. */
  nextDepth: number | null;
  /** Whether that person's visit needs no request. */
  isNextStored: boolean;
  isFrontierFull: boolean;
  hasMoreHits: boolean;
  /** The least depth at which someone's connections have yet to be read. */
  connectionsDepth: number | null;
  failuresInARow: number;
  /** Set if the step was given up, and its page passed over. */
  failure?: Problem;
}

export interface CrawlContext extends Locked {
  crawl: Crawl;
  settings: CrawlSettings;
  /** Those whom the crawl has met before, of the people in hand. */
  met: Met[];
  /** For its list. */
  leads: NewLead[];
}

export const settingsOf = ({ job }: Locked): CrawlSettings => inputOf(job, 'crawl');

export function frontierOf({ tx, job, account }: Locked): Promise<Frontier> {
  return readFrontier(tx.db, job.id, account.id);
}

type Rules = Pick<CrawlContext, 'settings' | 'crawl'>;

/** Seeds and the search's own hits are never outside it. */
export function isElsewhere(
  { settings, crawl }: Rules,
  { source }: Pick<Pending, 'source'>,
  { location }: Profile,
): boolean {
  return (
    settings.keepToPlace &&
    source !== 'seed' &&
    source !== 'search' &&
    !isInPlace(crawl.findings.places ?? [], location)
  );
}

export function notePlaces(
  { settings, crawl: { findings } }: Rules,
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

export function leadsOnward(
  rules: Rules,
  entry: Pick<Pending, 'source' | 'depth'>,
  profile: Profile,
): boolean {
  const { settings } = rules;
  const followed = entry.source === 'seed' || judgeOf(settings.match, new Date())(profile.headline).follow;
  return followed && entry.depth < settings.maxDepth && !isElsewhere(rules, entry, profile);
}

/** The stored profile of the first in the frontier if it will do, and whether the visit then needs no request at all. */
export function usableProfile(
  locked: Locked,
  { crawl, first, stored }: Frontier,
): (StoredProfile & { isEnough: boolean }) | undefined {
  if (!first || !stored) return undefined;
  const [{ tx, job }, settings] = [locked, settingsOf(locked)];
  const isOwnRead = stored.readAt >= job.createdAt;
  const isFresh = tx.now.getTime() - stored.readAt.getTime() < settings.reuseProfilesForDays * DAY;
  if (!isOwnRead && !(isFresh && (!settings.contactInfo || stored.profile.contact !== null)))
    return undefined;
  return {
    ...stored,
    isEnough: stored.alsoViewed !== null || !leadsOnward({ settings, crawl }, first, stored.profile),
  };
}

export async function openCrawl(locked: Locked): Promise<Done<CrawlState>> {
  const [settings, frontier] = [settingsOf(locked), await frontierOf(locked)];
  const { crawl, first, withUnreadConnections: friend } = frontier;
  return done({
    visited: crawl.counts.visited,
    maxProfiles: settings.maxProfiles,
    nextDepth: first?.depth ?? null,
    isNextStored: usableProfile(locked, frontier)?.isEnough ?? false,
    isFrontierFull: first !== undefined && crawl.counts.queued >= settings.maxFrontier,
    hasMoreHits: crawl.searchStart !== null,
    connectionsDepth: friend?.memberId ? friend.depth : null,
    failuresInARow: crawl.failureStreak,
  });
}

/** Lets `change` alter the crawl in hand, and then saves it with the job's progress. */
export async function changeCrawl(
  locked: Locked,
  personIds: readonly string[],
  change: (context: CrawlContext) => Promise<void>,
): Promise<Done<CrawlState>> {
  const { tx, job } = locked;
  const { crawl, met } = await readMet(tx.db, job.id, personIds);
  const leads: NewLead[] = [];
  await change({ ...locked, crawl, met, leads, settings: settingsOf(locked) });
  await saveCrawl(tx, crawl);
  await addLeads(tx, crawl.listId, leads);
  const state = await openCrawl(locked);
  // This comes last, so that it is written together with the job's next wait.
  updateJob(tx, job, { done: crawl.counts.visited });
  return state;
}

/** Passes over a page that could not be read. */
export async function passOver(
  locked: Locked,
  failure: Problem,
  mark: (context: CrawlContext) => Promise<void>,
): Promise<Done<CrawlState>> {
  const { result } = await changeCrawl(locked, [], async (context) => {
    await mark(context);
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

export async function finishCrawl({ tx, job }: Locked): Promise<Done<void>> {
  const crawl = await getCrawl(tx.db, job.id);
  const { listId, counts, findings } = crawl;
  updateJob(tx, job, { total: job.done });
  await endJob(tx, job, {
    status: 'completed',
    result: {
      listId,
      ...counts,
      matched: findings.matched ?? [],
      leftOut: leftOutOfCrawl(crawl, inputOf(job, 'crawl')),
      ...completeness(missingOfCrawl(crawl)),
    },
  });
  return DONE;
}
