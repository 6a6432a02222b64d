import { z } from 'zod';
import { AndanteError } from '../errors.js';
import { pagesOf } from '../files/tabular.js';
import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import { describeRules } from '../people/match/rule-words.js';
import { profileUrl } from '../people/person.js';
import type { Db } from '../store/database.js';
import type { Page } from '../store/paging.js';
import { fullName } from '../wording/full-name.js';
import { type CrawlReason, reasonOf } from './crawl.js';
import { rulesOfCrawl } from './implied-match.js';
import { type Entry, type EntryFilter, listEntries, listEntriesByScore } from './store/entries.js';

export const shortlistSortSchema = z.enum(['found', 'score']);

export interface ShortlistQuery extends EntryFilter {
  sort: z.infer<typeof shortlistSortSchema>;
}

/** Someone whom a crawl has met, as its page, its API and its files show them. */
export interface ShortlistRow extends Omit<Entry, 'seq' | 'reason' | 'referrer'> {
  profileUrl: string;
  reason: CrawlReason | null;
  foundThroughName: string | null;
  foundThroughUrl: string | null;
}

const CURSORS = { found: /^()(\d{1,15})$/, score: /^(\d{1,9})-(\d{1,15})$/ };

function parseCursor(sort: ShortlistQuery['sort'], cursor: string): { score: number; seq: number } {
  const [, score, seq] = CURSORS[sort].exec(cursor) ?? [];
  if (seq) return { score: Number(score), seq: Number(seq) };
  throw new AndanteError(
    'invalid_request',
    'query.cursor: Expected the nextCursor of an earlier response with the same `sort`.',
    'Pass that value, or omit `cursor` to start from the first page.',
  ).at('cursor');
}

export async function readShortlist(
  db: Db,
  job: Job,
  { sort, state, lead, q, limit, cursor }: ShortlistQuery & { limit: number; cursor?: string },
): Promise<Page<ShortlistRow>> {
  const after = cursor === undefined ? undefined : parseCursor(sort, cursor);
  const { rows, nextCursor } = await (sort === 'score'
    ? listEntriesByScore(db, job.id, { state, lead, q }, { limit, after })
    : listEntries(db, job.id, { state, lead, q }, { limit, cursor: after?.seq }));
  const rules = describeRules(rulesOfCrawl(inputOf(job, 'crawl')));
  return {
    rows: rows.map(({ seq: _seq, referrer, ...entry }) => ({
      ...entry,
      profileUrl: profileUrl(entry),
      reason: reasonOf(entry),
      unmet: entry.unmet.flatMap((path) => rules.get(path) ?? []),
      foundThroughName: (referrer && fullName(referrer)) || null,
      foundThroughUrl: referrer && profileUrl(referrer),
    })),
    nextCursor,
  };
}

export function pagesOfShortlist(db: Db, job: Job, query: ShortlistQuery): AsyncGenerator<ShortlistRow[]> {
  return pagesOf(({ limit, after }) => readShortlist(db, job, { ...query, limit, cursor: after }));
}
