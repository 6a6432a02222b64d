import { judgeOf } from '../people/match/judge.js';
import { hasProfileRules, PROFILE_PARTS } from '../people/match/rules.js';
import { keywordsIn, wordsOf } from '../people/match/words.js';
import type { Profile } from '../people/person.js';
import type { CrawlFindings, CrawlSettings, CrawlSource, Refusal } from './crawl.js';
import { rulesOfCrawl } from './implied-match.js';
import { type Prospect, priorityOf } from './order.js';
import { isInPlace } from './place.js';
import type { EntryRow } from './store/frontier.js';

/** How a crawl came to a person. */
export type Origin = Pick<EntryRow, 'source' | 'foundThrough' | 'depth'>;

/** What is known of a person, apart from their entry. */
export interface Evidence {
  headline: string | null;
  location: string | null;
  /** It counts only once the crawl has visited them. */
  profile?: Profile;
  isConnection: boolean;
  isOwn: boolean;
  hasGoodReferrer: boolean;
}

export interface Assessor {
  /** The entry as the crawl's present rules have it. */
  assess(entry: EntryRow, evidence: Evidence): EntryRow;
  /** Whether the crawl goes on to the people beside someone whom it has read. */
  leadsOnward(origin: Origin, person: Pick<Evidence, 'headline' | 'location'>): boolean;
  isElsewhere(origin: Origin, location: string | null): boolean;
}

const isStart = (source: CrawlSource): boolean => source === 'seed' || source === 'search';

/** Someone who has just been met, and has yet to be assessed. */
export function newEntry(personId: string, origin: Origin): EntryRow {
  return {
    ...origin,
    personId,
    state: 'queued',
    lead: false,
    reason: null,
    score: 0,
    matched: [],
    unmet: [],
    priority: null,
    isFollowed: false,
    connectionsStart: null,
  };
}

export function isGoodReferrer({ source, reason }: Pick<EntryRow, 'source' | 'reason'>): boolean {
  return source === 'seed' || reason === null || reason === 'connection';
}

function refusalByStanding({ isOwn, isConnection }: Evidence, isOutside: boolean): Refusal | null {
  if (isOwn) return 'own_profile';
  if (isConnection) return 'connection';
  return isOutside ? 'elsewhere' : null;
}

/** The one rule for who is a lead, who waits in the frontier and in which place: on meeting someone, after a read, and after a correction. */
export function assessorOf(settings: CrawlSettings, findings: CrawlFindings, now: Date): Assessor {
  const { order, maxDepth, keepToPlace } = settings;
  const rules = rulesOfCrawl(settings);
  const isImplied = !settings.match;
  const judgeByRules = judgeOf(rules, now);
  const hintLists = PROFILE_PARTS.map((part) => rules.profile?.[part]?.map(wordsOf) ?? []);

  function judge(
    { source }: Origin,
    headline: string | null,
    profile?: Profile,
  ): ReturnType<typeof judgeByRules> {
    const verdict = judgeByRules(headline, profile);
    if (isImplied && isStart(source)) return { ...verdict, follow: true, refusal: null, unmet: [] };
    return {
      ...verdict,
      follow: verdict.follow || source === 'seed',
      unmet: verdict.refusal ? verdict.unmet : [],
    };
  }

  function isElsewhere({ source }: Origin, location: string | null): boolean {
    return keepToPlace && !isStart(source) && !isInPlace(findings.places ?? [], location);
  }

  function leadsOnward(origin: Origin, person: Pick<Evidence, 'headline' | 'location'>): boolean {
    return (
      origin.depth < maxDepth &&
      judge(origin, person.headline).follow &&
      !isElsewhere(origin, person.location)
    );
  }

  function prospectOf({ source, depth }: Origin, evidence: Evidence, refusal: Refusal | null): Prospect {
    if (source === 'seed') return 'seed';
    if (evidence.isConnection || (refusal && evidence.headline !== null))
      return depth < maxDepth ? 'neighbours' : 'nothing';
    const mayMissSearch = source !== 'search' && settings.search !== undefined;
    return refusal || mayMissSearch ? 'possible_lead' : 'likely_lead';
  }

  function assessUnread(entry: EntryRow, evidence: Evidence): EntryRow {
    const { headline } = evidence;
    const { follow, refusal, ...verdict } = judge(entry, headline);
    const unread = { ...entry, ...verdict, lead: false, isFollowed: false, connectionsStart: null };
    // No headline is no evidence against them.
    if (!follow && headline !== null) return { ...unread, state: 'passed', reason: refusal, priority: null };
    if (entry.depth > maxDepth) return { ...unread, state: 'passed', reason: 'too_deep', priority: null };
    const texts = [wordsOf(headline ?? '')];
    const priority = priorityOf(order, {
      ...evidence,
      ...unread,
      prospect: prospectOf(entry, evidence, refusal),
      hints: hintLists.filter((keywords) => keywordsIn(texts, keywords).length > 0).length,
    });
    return {
      ...unread,
      state: 'queued',
      reason: null,
      unmet: headline === null ? [] : verdict.unmet,
      priority,
    };
  }

  function assessVisited(entry: EntryRow, evidence: Evidence): EntryRow {
    const { follow: _follow, refusal, ...verdict } = judge(entry, evidence.headline, evidence.profile);
    // A lead who has since accepted an invitation stays a lead.
    const standing = entry.lead ? null : refusalByStanding(evidence, isElsewhere(entry, evidence.location));
    const reason = refusal ?? standing;
    const visited = { ...entry, ...verdict, lead: reason === null, reason, priority: null };
    if (!leadsOnward(entry, evidence))
      return {
        ...visited,
        connectionsStart: null,
        isFollowed: entry.isFollowed && entry.connectionsStart === null,
      };
    if (entry.isFollowed) return visited;
    const priority = priorityOf(order, { ...evidence, ...visited, prospect: 'neighbours', hints: 0 });
    return { ...visited, priority };
  }

  function assess(entry: EntryRow, evidence: Evidence): EntryRow {
    if (entry.state === 'hidden' || entry.state === 'failed') {
      const { score, matched, unmet } = judge(entry, evidence.headline);
      return { ...entry, score, matched, unmet: evidence.headline === null ? [] : unmet };
    }
    // A profile that retention has deleted must be read again before a rule can be judged on it.
    const canBeJudged = evidence.profile !== undefined || !hasProfileRules(rules);
    return entry.state === 'visited' && canBeJudged
      ? assessVisited(entry, evidence)
      : assessUnread(entry, evidence);
  }

  return { assess, leadsOnward, isElsewhere };
}
