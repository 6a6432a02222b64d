import type { Listing, PageRequest } from '../provider.js';
import { type Node, unexpectedShape } from '../wire/node.js';

/** A row as its reader found it: something, nothing of interest, or nothing that could be read. */
export type Row<Item> = Item | 'other' | 'unreadable';

export const itemsAmong = <Item extends object>(rows: readonly Row<Item>[]): Item[] =>
  rows.filter((row) => typeof row === 'object');

export const countOf = (rows: readonly unknown[], kind: string): number =>
  rows.filter((row) => row === kind).length;

/** A page of a collection that is paged by `start` and `count`. Rows that cannot be read are counted, unless that is all of them. */
export function listingOf<Item extends object>(
  collection: Node,
  rows: readonly Row<Item>[],
  { start, count }: PageRequest,
  { what, ceiling = Infinity }: { what: string; ceiling?: number },
): Listing<Item> {
  const [items, unreadable] = [itemsAmong(rows), countOf(rows, 'unreadable')];
  if (unreadable > 1 && items.length === 0) throw unexpectedShape(what);
  const total = collection.get('paging', 'total').number;
  const nextStart =
    rows.length > 0 && start + count < Math.min(total ?? Infinity, ceiling) ? start + count : null;
  return {
    items,
    total,
    nextStart,
    coverage: { from: start, to: nextStart, total, given: rows.length, unreadable },
  };
}
