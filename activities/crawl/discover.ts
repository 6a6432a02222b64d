import type { CrawlSource } from '../../core/crawl/crawl.js';
import { judgeOf } from '../../core/people/match/judge.js';
import type { NewEntry } from '../../core/crawl/store/frontier.js';
import { addEntries } from '../../core/crawl/store/frontier.js';
import type { Person } from '../../core/people/store/people.js';
import type { CrawlContext } from './context.js';

export interface Origin {
  source: CrawlSource;
  /** The visited person on whose page they were seen. */
  through?: { personId: string; depth: number };
}

/** Judges people from their headlines, before any profile read is spent, and queues those worth one. */
export async function discover(
  { tx, job, crawl, settings, met }: CrawlContext,
  people: readonly Person[],
  { source, through }: Origin,
): Promise<void> {
  const metIds = new Set(met.map((entry) => entry.personId));
  const entries: NewEntry[] = [];
  const judged = people.map((person) => ({ person, ...judgeOf(settings.match, tx.now)(person.headline) }));
  for (const { person, score, matched, follow, ...verdict } of judged.sort(
    (first, second) => second.score - first.score,
  )) {
    if (metIds.has(person.id)) continue;
    metIds.add(person.id);
    // No headline is no evidence against them.
    const worthReading = follow || person.headline === null;
    if (worthReading && crawl.counts.queued >= settings.maxFrontier) {
      crawl.counts.dropped++;
      continue;
    }
    crawl.counts[worthReading ? 'queued' : 'passed']++;
    entries.push({
      jobId: job.id,
      personId: person.id,
      foundThrough: through?.personId ?? null,
      source,
      depth: through ? through.depth + 1 : 0,
      state: worthReading ? 'queued' : 'passed',
      score,
      matched,
      reason: worthReading ? null : verdict.refusal,
    });
  }
  await addEntries(tx, entries);
}
