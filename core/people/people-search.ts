import { z } from 'zod';

const words = z.string().trim().min(1).max(500);
const numericId = z.coerce.string().regex(/^\d{1,20}$/, 'Expected a numeric LinkedIn id');

/** A query string gives one value bare, or several with commas between them. */
function listOf<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  const asList = (value: unknown): unknown =>
    typeof value === 'string' ? value.split(',').map((part) => part.trim()) : [value].flat();
  return z.preprocess(asList, z.array(item).min(1).max(50));
}

export const peopleFiltersSchema = z.strictObject({
  keywords: words.optional(),
  title: words.optional(),
  firstName: words.optional(),
  lastName: words.optional(),
  location: words.optional().describe('A place name; the best match becomes the geo filter.'),
  geoUrn: listOf(numericId).optional(),
  currentCompany: listOf(numericId).optional(),
  pastCompany: listOf(numericId).optional(),
  industry: listOf(numericId).optional(),
  profileLanguage: listOf(z.string().regex(/^[a-z]{2}$/, 'Expected a two-letter language code')).optional(),
  network: listOf(z.enum(['F', 'S', 'O']))
    .optional()
    .describe('F first degree, S second, O third and beyond.'),
  connectionOf: z
    .string()
    .regex(/^ACoA[\w-]{4,60}$/, 'Expected a member id, which starts with ACoA')
    .optional()
    .describe('The member id of a first-degree connection.'),
});
export type PeopleFilters = z.infer<typeof peopleFiltersSchema>;

/** LinkedIn serves no hit past this offset, whatever its estimate says. */
export const SEARCH_CEILING = 1000;

export const someFiltersSchema = peopleFiltersSchema.refine(
  (filters) => Object.keys(filters).length > 0,
  'A search needs keywords or a filter',
);
