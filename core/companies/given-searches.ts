import { z } from 'zod';
import { AndanteError } from '../errors.js';
import { filterValueOf, isIdOf } from '../people/filter-values.js';
import { isLink, type LinkedInPage, pageIn, parametersOf } from '../people/pasted-url.js';
import { NO_FILTER, unsupportedFilters } from '../people/search-address.js';
import { type GivenJobFilters, givenJobFiltersSchema } from './company.js';

// A search for jobs or companies can be given as filters, or as the URL of the same search on LinkedIn.

const text = z.string().trim().min(1).max(500).optional();
const textOrUrl = z.string().trim().min(1).max(5000);

export const companyKeywordsSchema = textOrUrl.describe(
  "Words to search for, the URL of a company search, or the URL of one company's page.",
);

export const jobSearchSchema = givenJobFiltersSchema.extend({
  keywords: textOrUrl.optional().describe('Up to 500 characters. A LinkedIn URL here is treated as `url`.'),
  companyId: text.describe("The company's id, URN or page URL."),
  geoId: text.describe("The place's id or URN."),
  url: textOrUrl.optional().describe('The URL of a job search on LinkedIn.'),
});

/** These select a result, set the order or track the visitor. LinkedIn adds the distance to every search by itself. */
const NO_JOB_FILTER =
  /^((currentJobId|originToLandingJobPostings|refresh|refId|trackingId|referralSearchId|eBP|pageNum|start|sortBy)=.*|distance=25(\.0)?)$/s;

/** A filter that cannot be applied is rejected, since a search without it would look right and be wrong. */
function knownParameters(page: LinkedInPage, known: readonly string[]): Record<string, string | undefined> {
  const given = [...parametersOf(page)].filter(
    ([name, value]) =>
      value.trim() !== '' && !NO_FILTER.test(name) && !NO_JOB_FILTER.test(`${name}=${value}`),
  );
  const unknown = given.filter(([name, value]) => !known.includes(name) || value.includes('\0'));
  if (unknown.length > 0) throw unsupportedFilters(unknown.map(([name]) => name));
  return Object.fromEntries(given);
}

/** Returns the keywords of a company search's URL. Any other text is returned as it is. */
export function companyKeywordsIn(given: string): string {
  const page = pageIn(given);
  const isSearch = page && /^search\/results\/(companies|all)$/i.test(page.path);
  const keywords = isSearch ? knownParameters(page, ['keywords']).keywords : given;
  const value = keywords && filterValueOf('company', 'keywords', keywords);
  if (value && value.length <= 500)
    return keywords !== value && /^\d+$/.test(value) ? `urn:li:company:${value}` : value;
  throw new AndanteError('invalid_request', 'A company search needs keywords.', 'Give up to 500 characters.');
}

type JobSearch = z.infer<typeof jobSearchSchema>;

const SECONDS_IN_A_DAY = 86_400;

function jobSearchAt(url: string): JobSearch {
  const page = pageIn(url);
  if (!page || !/^jobs\/search(-results)?$/i.test(page.path))
    throw new AndanteError(
      'invalid_address',
      'This is not the URL of a job search.',
      'Copy the URL of the results, which has /jobs/search/ in it.',
    );
  const { keywords, location, geoId, f_C, f_TPR } = knownParameters(page, [
    'keywords',
    'location',
    'geoId',
    'f_C',
    'f_TPR',
  ]);
  if (f_C && !/^\d+$/.test(f_C)) throw unsupportedFilters(['f_C'], ['A job search can have one company.']);
  const days = f_TPR ? Number(f_TPR.slice(1)) / SECONDS_IN_A_DAY : undefined;
  if (f_TPR && !Number.isInteger(days))
    throw unsupportedFilters(['f_TPR'], ['The period must be whole days.']);
  return { keywords, companyId: f_C, geoId, location: geoId ? undefined : location, postedWithinDays: days };
}

const JOB_ID_FILTERS = [
  ['company', 'company', 'companyId'],
  ['place', 'location', 'geoId'],
] as const;

const givenIn = (search: JobSearch): [string, unknown][] =>
  Object.entries(search).filter(([, value]) => value !== undefined);

export function jobFiltersIn({ url, ...own }: JobSearch): GivenJobFilters {
  const hasUrlAsKeywords = url === undefined && pageIn(own.keywords ?? '') !== undefined;
  const pastedUrl = hasUrlAsKeywords ? own.keywords : url;
  const pasted = pastedUrl ? givenIn(jobSearchAt(pastedUrl)) : [];
  const typed = givenIn(hasUrlAsKeywords ? { ...own, keywords: undefined } : own);
  const twice = typed.find(([name]) => pasted.some(([other]) => other === name));
  if (twice)
    throw new AndanteError(
      'invalid_request',
      `The URL already has a ${twice[0]} filter.`,
      'Give it in only one place.',
    );

  const search: JobSearch = Object.fromEntries([...pasted, ...typed]);
  for (const [type, nameField, idField] of JOB_ID_FILTERS) {
    if (search[nameField] && search[idField])
      throw new AndanteError(
        'invalid_request',
        `The search has both ${nameField} and ${idField}.`,
        'Give only one of them.',
      );
    const given = search[nameField] ?? search[idField];
    if (!given) continue;
    const value = filterValueOf(type, nameField, given);
    const isId = isLink(given) || search[idField] ? /^\d+$/.test(value) : isIdOf(type, value);
    delete search[isId ? nameField : idField];
    search[isId ? idField : nameField] = value;
  }
  const { data, error } = givenJobFiltersSchema.safeParse(search);
  if (data) return data;
  throw new AndanteError(
    'invalid_request',
    `The search's ${String(error.issues[0]?.path[0])} is not valid: ${error.issues[0]?.message}.`,
    'Correct it, or remove it from the search.',
  );
}
