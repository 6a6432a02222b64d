import { z } from 'zod';
import type { NameType } from '../lookups/typeahead.js';

export const LONGEST_WORDS = 500;
const LONGEST_URL = 20_000;

const words = z.string().trim().min(1).max(LONGEST_WORDS);

/** A query string gives one value bare, or several with commas between them. */
function listOf<T extends z.ZodType>(item: T, isList = /^/): z.ZodType<z.output<T>[]> {
  const asList = (value: unknown): unknown =>
    typeof value === 'string' && isList.test(value)
      ? value.split(',').map((part) => part.trim())
      : [value].flat();
  return z.preprocess(asList, z.array(item).min(1).max(50));
}

export const isNumericId = (value: string): boolean => /^\d{1,20}$/.test(value);

export const isMemberId = (value: string): boolean => /^ACoA[\w-]{4,60}$/.test(value);

/** A name can have a comma in it, so only ids are split. */
const idsOrNames = listOf(z.union([z.int().min(0).transform(String), words]), /^[\d,\s]*$/)
  .optional()
  .describe('Names, ids, URNs or page URLs. `matched` shows what each name matched.');
const oneName = (filter: string): z.ZodOptional<z.ZodString> =>
  words.optional().describe(`One name, id, URN or page URL, which is added to \`${filter}\`.`);

export const peopleFiltersSchema = z.strictObject({
  keywords: words.optional(),
  title: words.optional(),
  firstName: words.optional(),
  lastName: words.optional(),
  location: oneName('geoUrn'),
  company: oneName('currentCompany'),
  school: oneName('schoolFilter'),
  geoUrn: idsOrNames,
  currentCompany: idsOrNames,
  pastCompany: idsOrNames,
  industry: idsOrNames,
  schoolFilter: idsOrNames,
  profileLanguage: listOf(z.string().regex(/^[a-z]{2}$/, 'Expected a two-letter language code')).optional(),
  network: listOf(z.enum(['F', 'S', 'O']))
    .optional()
    .describe('F is first degree, S is second, and O is third or beyond.'),
  connectionOf: words.optional().describe('The profile URL or id of a first-degree connection.'),
});
export type PeopleFilters = z.infer<typeof peopleFiltersSchema>;

/** LinkedIn serves no hit past this offset, whatever its estimate says. */
export const SEARCH_CEILING = 1000;

/** With ids in the place of all names. */
export type ResolvedFilters = Omit<PeopleFilters, 'location' | 'company' | 'school'>;

/** The filters that take ids, with what each names, and the field that gives it one name. */
export const ID_FILTERS = [
  ['geoUrn', 'place', 'location'],
  ['currentCompany', 'company', 'company'],
  ['pastCompany', 'company', undefined],
  ['industry', 'industry', undefined],
  ['schoolFilter', 'school', 'school'],
] as const;

export interface AskedName {
  /** The field that it was given in. */
  filter: string;
  type: NameType;
  asked: string;
  into: (typeof ID_FILTERS)[number][0];
}

export function namesIn(filters: PeopleFilters): AskedName[] {
  return ID_FILTERS.flatMap(([into, type, single]) => [
    ...(filters[into] ?? []).flatMap((asked) =>
      isNumericId(asked) ? [] : { filter: into, type, asked, into },
    ),
    ...(single && filters[single] ? [{ filter: single, type, asked: filters[single], into }] : []),
  ]);
}

export function withIds(
  { location: _location, company: _company, school: _school, ...filters }: PeopleFilters,
  found: readonly (Pick<AskedName, 'into'> & { id: string })[],
): ResolvedFilters {
  for (const [filter] of ID_FILTERS) {
    const ids = [
      ...(filters[filter] ?? []).filter(isNumericId),
      ...found.flatMap(({ into, id }) => (into === filter ? id : [])),
    ];
    if (ids.length > 0) filters[filter] = [...new Set(ids)];
  }
  return filters;
}

export const searchUrlSchema = z
  .string()
  .max(LONGEST_URL)
  .describe('The URL of a people search on LinkedIn.');

/** A search as it is given: filters, a pasted URL, or a URL with further filters. */
export const givenSearchSchema = peopleFiltersSchema.extend({
  keywords: z
    .string()
    .trim()
    .min(1)
    .max(LONGEST_URL)
    .optional()
    .describe('Up to 500 characters. A LinkedIn URL here is treated as `url`.'),
  url: searchUrlSchema.optional(),
});
export type GivenSearch = z.infer<typeof givenSearchSchema>;

export const someFiltersSchema = givenSearchSchema.refine(
  (filters) => Object.keys(filters).length > 0,
  'A search needs keywords or a filter',
);
