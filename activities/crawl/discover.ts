import type { CrawlSource } from '../../core/crawl/crawl.js';
import { judgeHeadline } from '../../core/crawl/keywords.js';
import { addEntries, findEntries, frontierSize, type NewEntry } from '../../core/crawl/store/entries.js';
import type { PersonCard } from '../../core/people/person.js';
import { saveCards } from '../../core/people/save-profile.js';
import type { CrawlContext } from './context.js';

export interface Origin {
  source: CrawlSource;
  /** The visited person on whose page they were seen. */
  through?: { personId: string; depth: number };
}

/** Judges people from their headlines, before any profile read is spent, and queues those worth one. */
export async function discover(
  context: CrawlContext,
  cards: readonly PersonCard[],
  { source, through }: Origin,
): Promise<void> {
  const { tx, job, account, crawl, settings } = context;
  const strangers = cards.filter((card) => card.memberId !== account.memberId);
  const saved = await saveCards(tx, account, strangers);
  const met = await findEntries(
    tx.db,
    job.id,
    saved.map(({ person }) => person.id),
  );
  const metIds = new Set(met.map((entry) => entry.personId));
  let room = settings.maxFrontier - (await frontierSize(tx.db, job.id));

  const entries: NewEntry[] = [];
  const judged = saved.map(({ person }) => ({ person, ...judgeHeadline(settings.match, person.headline) }));
  for (const { person, score, matched, follow } of judged.sort(
    (first, second) => second.score - first.score,
  )) {
    if (metIds.has(person.id)) continue;
    metIds.add(person.id);
    // No headline is no evidence against them.
    const worthReading = follow || person.headline === null;
    if (worthReading && room-- <= 0) {
      crawl.counts.dropped++;
      continue;
    }
    if (!worthReading) crawl.counts.passed++;
    entries.push({
      jobId: job.id,
      personId: person.id,
      foundThrough: through?.personId ?? null,
      source,
      depth: through ? through.depth + 1 : 0,
      state: worthReading ? 'queued' : 'passed',
      score,
      matched,
    });
  }
  await addEntries(tx, entries);
}
