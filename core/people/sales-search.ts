import { z } from 'zod';
import type { PersonCard } from './person.js';

/** Sales Navigator serves no hit past this offset. */
export const SALES_CEILING = 2500;

const valueSchema = z.strictObject({
  id: z.string().max(200).optional(),
  text: z.string().max(200).optional(),
  exclude: z.boolean().default(false),
});

const nameOrId = z.string().trim().min(1).max(2000).optional();

export const salesSearchSchema = z.strictObject({
  url: z.string().max(20_000).optional().describe('The URL of a lead search, a saved search or a lead list.'),
  savedSearch: nameOrId.describe('The name, id or URL of a saved search.'),
  leadList: nameOrId.describe('The name, id or URL of a lead list.'),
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
export type GivenSalesSearch = z.infer<typeof salesSearchSchema>;

/** What an owner keeps in Sales Navigator under a name. */
export type SavedKind = 'savedSearch' | 'leadList';

export const SAVED_PER_PAGE: Record<SavedKind, number> = { savedSearch: 50, leadList: 25 };

/** One of these ways to ask for leads. `query` is Rest.li text that is safe to put in a request. */
export type SalesSearch = Pick<GivenSalesSearch, 'keywords' | 'filters'> | PastedSalesSearch;
export type PastedSalesSearch = { query: string } | { kind: SavedKind | 'recentSearch'; id: string };

export const savedSchema = z.object({
  id: z.string(),
  name: z.string(),
  size: z.number().nullable().describe('For a list: how many leads it has, hidden ones included.'),
});
export type Saved = z.infer<typeof savedSchema>;

export type SalesLead = PersonCard & { salesNavId: string; company: string | null; title: string | null };
