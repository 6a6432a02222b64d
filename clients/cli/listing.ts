import type { Command } from 'commander';
import { type ConnectionOptions, clientCommand } from './connection.js';
import { type Cell, show, table } from './output.js';

export interface ListingOptions extends ConnectionOptions {
  limit: string;
  cursor?: string;
}

/** A command that prints one page of a table. */
export function listingCommand(name: string): Command {
  return clientCommand(name)
    .option('--limit <rows>', 'how many to show', '50')
    .option('--cursor <cursor>', 'go on from an earlier page');
}

export function pageOf({ limit, cursor }: ListingOptions): { limit: string; cursor?: string } {
  return { limit, cursor };
}

export function showListing(
  options: ListingOptions,
  page: { nextCursor: string | number | null },
  { head, rows, ifEmpty }: { head: string[]; rows: Cell[][]; ifEmpty: string },
): void {
  const more = page.nextCursor === null ? '' : `\nThere are more: add --cursor ${page.nextCursor}`;
  show(options, page, () => (rows.length > 0 ? table([head, ...rows]) : ifEmpty) + more);
}
