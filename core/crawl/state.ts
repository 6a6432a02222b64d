import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import { PAGE_SIZES } from '../lists/page-sizes.js';
import type { StoredProfile } from '../people/store/profiles.js';
import { DAY } from '../time.js';
import { assessorOf } from './assess.js';
import { type CrawlState, prospectIn } from './order.js';
import type { Frontier } from './store/frontier.js';

/** The stored profile of the first in the frontier if it will do, and whether the visit then needs no request at all. */
export function usableProfile(
  job: Job,
  { crawl, first, stored, isKnown }: Frontier,
  now: Date,
): (StoredProfile & { isEnough: boolean }) | undefined {
  if (!first || !stored) return undefined;
  const settings = inputOf(job, 'crawl');
  const isOwnRead = isKnown || first.state === 'visited' || stored.readAt >= job.createdAt;
  const isFresh = now.getTime() - stored.readAt.getTime() < settings.reuseProfilesForDays * DAY;
  if (!isOwnRead && !(isFresh && (!settings.contactInfo || stored.profile.contact !== null)))
    return undefined;
  return {
    ...stored,
    isEnough:
      stored.alsoViewed !== null ||
      !assessorOf(settings, crawl.findings, now).leadsOnward(first, stored.profile),
  };
}

export function stateOf(job: Job, frontier: Frontier, now: Date): CrawlState {
  const { order, maxProfiles, maxFrontier } = inputOf(job, 'crawl');
  const { crawl, first, withUnreadConnections: friend } = frontier;
  const { counts, findings, searchStart } = crawl;
  return {
    order,
    isJudging: crawl.judgedThrough !== null,
    hasFinished: crawl.hasFinished,
    visited: counts.visited,
    maxProfiles,
    first: first
      ? {
          depth: first.depth,
          prospect: order === 'best' ? prospectIn(first.priority ?? 0) : undefined,
          isStored: usableProfile(job, frontier, now)?.isEnough ?? false,
        }
      : null,
    isFrontierFull: first !== undefined && counts.queued >= maxFrontier,
    hasMoreHits: searchStart !== null,
    pagesPerVisit: (searchStart ?? 0) / PAGE_SIZES.crawlHits / (counts.visited + (findings.known ?? 0) + 1),
    connectionsDepth: friend?.memberId ? friend.depth : null,
    failuresInARow: crawl.failureStreak,
  };
}
