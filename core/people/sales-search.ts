import { z } from 'zod';
import { AndanteError } from '../errors.js';
import { percentDecode } from '../text.js';
import type { PersonCard } from './person.js';

/** Sales Navigator serves no hit past this offset. */
export const SALES_CEILING = 2500;

const valueSchema = z.strictObject({
  id: z.string().max(200).optional(),
  text: z.string().max(200).optional(),
  exclude: z.boolean().default(false),
});

export const salesSearchSchema = z.strictObject({
  url: z.string().max(20_000).optional().describe('A lead search, copied from the address bar.'),
  keywords: z.string().trim().min(1).max(500).optional(),
  filters: z
    .array(
      z.strictObject({
        type: z.string().regex(/^[A-Z_]{2,50}$/, 'Expected a type such as RELATIONSHIP or CURRENT_TITLE'),
        values: z.array(valueSchema).min(1).max(100),
      }),
    )
    .max(40)
    .optional(),
});
export type SalesSearch = z.infer<typeof salesSearchSchema>;

export type SalesLead = PersonCard & { salesNavId: string; company: string | null; title: string | null };

/** The search in a pasted address, as Rest.li text that is safe to put in a request. */
export function queryInSalesUrl(url: string): string {
  const given =
    /^(?:https?:\/\/)?(?:www\.)?linkedin\.com\/sales\/search\/people\/?[?#](?:.*[&#])?query=([^&#]+)/i.exec(
      url.trim(),
    )?.[1] ?? '';
  // In an address the query has been escaped once more.
  const query = (/^\(\w+:/.test(given) ? given : (percentDecode(given) ?? '')).replace(
    /[^\w%(),:.~!*'-]|%(?![\da-f]{2})/giu,
    encodeURIComponent,
  );
  if (/^\(.+\)$/.test(query) && query.split('(').length === query.split(')').length) return query;
  throw new AndanteError(
    'invalid_address',
    'This is not the address of a Sales Navigator lead search with its filters in it.',
    'Run the search, change a filter if it is a saved one, and copy the whole address.',
  );
}
