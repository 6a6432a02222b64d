import { z } from 'zod';
import { CATEGORIES, type Category, MESSAGING_PAGE } from './messaging.js';

export const INBOX_SECTIONS = ['conversations', 'invitations', 'connections', 'notifications'] as const;
export type InboxSection = (typeof INBOX_SECTIONS)[number];

/** A walk through a category that has yet to be finished. */
export interface Listing {
  category: Category;
  cursor: string | null;
  /** It ends at conversations no newer than this. Zero walks the whole history. */
  downTo: number;
}

export function listingsDownTo(downTo: number): Listing[] {
  return CATEGORIES.map((category) => ({ category, cursor: null, downTo }));
}

/** How far a list has been seen: its newest time, and the items that share that time. */
export interface Mark {
  at: number;
  ids: string[];
}

export interface Dated {
  id: string;
  at: number;
}

export function isPast(mark: Mark, { id, at }: Dated): boolean {
  return at > mark.at || (at === mark.at && !mark.ids.includes(id));
}

export function advance(mark: Mark | undefined, items: readonly Dated[]): Mark {
  const at = Math.max(mark?.at ?? 0, ...items.map((item) => item.at));
  const ids = items.filter((item) => item.at === at).map((item) => item.id);
  return { at, ids: [...new Set([...(mark?.at === at ? mark.ids : []), ...ids])] };
}

export const syncOptionsSchema = z.strictObject({
  limitPerThread: z
    .int()
    .min(1)
    .max(500)
    .optional()
    .describe('How many messages to read in one page of a conversation. The default is 20.'),
  maxPagesPerThread: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .describe(
      'How many pages of each conversation to read. The default is 1 with `limitPerThread`, and otherwise all.',
    ),
  exhaustPagination: z
    .boolean()
    .default(false)
    .describe('Read every page, whatever `maxPagesPerThread` says.'),
  full: z
    .boolean()
    .optional()
    .describe('Read every conversation again from its start, even if it shows no change.'),
});
export type SyncOptions = z.infer<typeof syncOptionsSchema>;

export interface ThreadLimits {
  pageSize: number;
  maxPages: number | null;
}

export function threadLimits({
  limitPerThread,
  maxPagesPerThread,
  exhaustPagination,
}: Partial<SyncOptions>): ThreadLimits {
  const maxPages = maxPagesPerThread ?? (limitPerThread ? 1 : null);
  return { pageSize: limitPerThread ?? MESSAGING_PAGE, maxPages: exhaustPagination ? null : maxPages };
}
