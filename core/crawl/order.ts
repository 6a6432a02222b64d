import type { Problem } from '../errors.js';

// What a crawl reads next. Its workflow loads this file, so it imports no values.

export const CRAWL_ORDERS = ['best', 'breadth'] as const;
export type CrawlOrder = (typeof CRAWL_ORDERS)[number];

/** What a visit can be expected to give, from the least to the most. */
const PROSPECTS = [
  /** They cannot be a lead, and the crawl would not follow them. */
  'nothing',
  /** They cannot be a new lead, but the people beside them may be. */
  'neighbours',
  /** Their headline fits, but they are no hit of the search, so they may miss its place or its other filters. */
  'possible_lead',
  /** Only a rule on the profile could still refuse them. */
  'likely_lead',
  /** The user named them. */
  'seed',
] as const;
export type Prospect = (typeof PROSPECTS)[number];

export interface Candidate {
  prospect: Prospect;
  /** How many of the profile rules' four lists have a keyword in the headline. */
  hints: number;
  score: number;
  /** Whether the person who led to them fits the rules. People are mostly shown beside those who are like them. */
  hasGoodReferrer: boolean;
  depth: number;
}

// Each is one more than the highest value of that part of a priority.
const HINTS = 5;
const SCORES = 100_000;
const DEPTHS = 16;
const PER_PROSPECT = HINTS * SCORES * 2 * DEPTHS;

/** One number, so that one index serves both orders. The highest goes first, and of equals the one that was found first. */
export function priorityOf(
  order: CrawlOrder,
  { prospect, hints, score, hasGoodReferrer, depth }: Candidate,
): number {
  if (order === 'breadth') return prospect === 'seed' ? 0 : score - (2 * depth + 1) * SCORES;
  const base = PROSPECTS.indexOf(prospect) * PER_PROSPECT;
  if (prospect === 'seed') return base;
  return base + ((hints * SCORES + score) * 2 + Number(hasGoodReferrer)) * DEPTHS + (DEPTHS - 1 - depth);
}

/** Only a priority of the order `best` holds a prospect. */
export function prospectIn(priority: number): Prospect | undefined {
  return PROSPECTS[Math.floor(priority / PER_PROSPECT)];
}

/** What a crawl's workflow chooses its next read by. */
export interface CrawlState {
  order: CrawlOrder;
  /** Its rules have changed, and some of its people have yet to be judged by them. */
  isJudging: boolean;
  /** It has completed before, and runs only to judge its people again. */
  hasFinished: boolean;
  visited: number;
  maxProfiles: number;
  /** The first person in the frontier. `isStored` says that their visit needs no request. */
  first: { depth: number; prospect?: Prospect; isStored: boolean } | null;
  isFrontierFull: boolean;
  hasMoreHits: boolean;
  /** How many search pages it has read for each person that it has visited. */
  pagesPerVisit: number;
  /** The least depth at which someone's connections have yet to be read. */
  connectionsDepth: number | null;
  failuresInARow: number;
  /** Set if the step was given up, and its page passed over. */
  failure?: Problem;
}

export type CrawlRead = 'hits' | 'connections' | 'profile';

/** Search pages have a budget too, so a search whose hits never fit is not read to its end before the first visit. */
const MOST_PAGES_PER_VISIT = 5;

/** All that can add to a depth is read before anyone deeper is visited. */
function breadthFirst({ first, isFrontierFull, hasMoreHits, connectionsDepth }: CrawlState): CrawlRead {
  const depth = first?.depth ?? Infinity;
  if (isFrontierFull) return 'profile';
  if (hasMoreHits && depth > 0) return 'hits';
  return (connectionsDepth ?? Infinity) < depth ? 'connections' : 'profile';
}

/** A page of people costs no profile read, so the crawl looks there before it spends one on a weak prospect. */
function bestFirst({
  first,
  isFrontierFull,
  hasMoreHits,
  pagesPerVisit,
  connectionsDepth,
}: CrawlState): CrawlRead {
  if (first?.prospect === 'seed') return 'profile';
  const wantsHits = !first || (first.prospect !== 'likely_lead' && pagesPerVisit < MOST_PAGES_PER_VISIT);
  if (hasMoreHits && wantsHits) return 'hits';
  return connectionsDepth !== null && !isFrontierFull ? 'connections' : 'profile';
}

/** Null if the crawl has nothing to read, or must not read now. */
export function nextReadOf(crawl: CrawlState): CrawlRead | null {
  if (crawl.isJudging || crawl.hasFinished || crawl.visited >= crawl.maxProfiles) return null;
  const read = crawl.order === 'best' ? bestFirst(crawl) : breadthFirst(crawl);
  return read === 'profile' && !crawl.first ? null : read;
}
