import { type Evidence, isGoodReferrer, newEntry } from '../../core/crawl/assess.js';
import type { CrawlSource } from '../../core/crawl/crawl.js';
import type { EntryRow } from '../../core/crawl/store/frontier.js';
import { isOwner } from '../../core/people/save-profile.js';
import type { Person } from '../../core/people/store/people.js';
import { findProfile } from '../../core/people/store/profiles.js';
import type { CrawlContext } from './context.js';

/** A page of people. */
export interface Sighted {
  source: CrawlSource;
  /** The visited person whose page it is. */
  through?: EntryRow;
}

/** In a full frontier, a newcomer takes the place of the weakest, or else is dropped. */
function admit({ crawl: { counts }, settings, change, weakest }: CrawlContext, entry: EntryRow): void {
  if (entry.priority === null || counts.queued < settings.maxFrontier) change.put(entry);
  else if (entry.priority > (weakest ?? Infinity)) change.putInPlaceOfWeakest(entry);
  else counts.dropped++;
}

/** Judges people from their headlines, before any profile read is spent, and queues those worth one. */
export async function discover(
  context: CrawlContext,
  people: readonly Person[],
  { source, through }: Sighted,
): Promise<void> {
  const { tx, account, change, assess, connectionIds } = context;
  const origin = { source, foundThrough: through?.personId ?? null, depth: through ? through.depth + 1 : 0 };
  const newcomers = new Map<string, EntryRow>();
  for (const person of people) {
    const evidence: Evidence = {
      headline: person.headline,
      location: person.location,
      isConnection: connectionIds.includes(person.id),
      isOwn: isOwner(account, person),
      hasGoodReferrer: !through || isGoodReferrer(through),
    };
    const met = change.entryOf(person.id);
    if (!met) newcomers.set(person.id, assess(newEntry(person.id, origin), evidence));
    else if (origin.depth < met.depth) {
      // Best first can meet someone on a long path before a short one, which brings those beside them nearer too.
      const stored = met.state === 'visited' ? await findProfile(tx.db, person.id) : undefined;
      const nearer = { ...met, ...origin, isFollowed: false };
      change.put(assess(nearer, { ...evidence, profile: stored?.profile }), stored?.profile);
    }
  }
  const rankOf = ({ priority }: EntryRow): number => priority ?? Number.MIN_SAFE_INTEGER;
  for (const entry of [...newcomers.values()].sort((first, second) => rankOf(second) - rankOf(first)))
    admit(context, entry);
}
