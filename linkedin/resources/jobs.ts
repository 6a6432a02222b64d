import type { JobFilters, Opening, Posting } from '../../core/companies/company.js';
import { isoTime } from '../../core/time.js';
import type { JobsPage, PageRequest } from '../provider.js';
import { type Strategy, unlessMissing, type Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { numberIn } from './company.js';
import { listingOf, type Row } from './paging.js';
import { PLAIN_SEARCH } from './search.js';

/** With no place, LinkedIn would pick one itself. */
const WORLDWIDE = '92000000';

const timeOf = ({ number }: Node): string | null =>
  number === null || Number.isNaN(new Date(number).getTime()) ? null : isoTime(number);

function openingOf(element: Node): Row<Opening> {
  const card = element.get('jobCardUnion', 'jobPostingCard');
  const id = numberIn(card.get('jobPostingUrn'));
  const listed = card.get('footerItems').list.find((item) => item.get('type').text === 'LISTED_DATE');
  if (!id) return 'unreadable';
  return {
    id,
    title: card.get('jobPostingTitle').text,
    company: card.get('primaryDescription', 'text').text,
    location: card.get('secondaryDescription', 'text').text,
    listedAt: listed ? timeOf(listed.get('timeAt')) : null,
  };
}

const isSuggestion = (element: Node): boolean =>
  [element, element.get('jobCardUnion')].some(({ keys }) => keys.includes('jobSearchSuggestion'));

export function parseJobs(root: Node, page: PageRequest, geoId = WORLDWIDE): JobsPage {
  const rows = root.elements('the jobs').filter((element) => !isSuggestion(element));
  const searched = numberIn(root.get('metadata', 'geo', 'entityUrn')) ?? geoId;
  return {
    ...listingOf(root, rows.map(openingOf), page, { what: "the jobs' cards" }),
    isOtherPlace: searched !== geoId,
  };
}

function jobStrategies(
  { ids }: Wire,
  { keywords, companyId, geoId = WORLDWIDE, postedWithinDays }: JobFilters,
  page: PageRequest,
): Strategy<JobsPage>[] {
  const query = {
    origin: 'JOB_SEARCH_PAGE_JOB_FILTER',
    keywords,
    locationUnion: { geoId },
    selectedFilters: {
      company: companyId && [companyId],
      timePostedRange: postedWithinDays && [`r${postedWithinDays * 86_400}`],
    },
    spellCorrectionEnabled: true,
  };
  return ids.jobSearch.map((decorationId) => ({
    name: decorationId,
    request: {
      path: 'voyagerJobsDashJobCards',
      query: { decorationId, q: 'jobSearch', ...page, query },
      inline: true,
    },
    parse: (root) => parseJobs(root, page, geoId),
  }));
}

export function searchJobs(wire: Wire, filters: JobFilters, page: PageRequest): Promise<JobsPage> {
  return wire.firstOf('job_search', jobStrategies(wire, filters, page), {
    subject: JSON.stringify([filters, page]),
    control: () => jobStrategies(wire, { keywords: PLAIN_SEARCH.keywords }, PLAIN_SEARCH.page),
  });
}

/** The older route wraps these details in the name of their type, and may only point to the company. */
function companyOf(job: Node): string | null {
  const outer = job.get('companyDetails');
  const details = outer.get(outer.keys.find((key) => key.startsWith('com.linkedin.')) ?? '').or(outer);
  const holders = [
    details,
    details.get('companyResolutionResult'),
    details.get('company'),
    details.get('company').entity,
  ];
  return (
    holders.map((holder) => holder.get('name').text ?? holder.get('companyName').text).find(Boolean) ?? null
  );
}

/** A workplace's URN ends in 1 for on site, 2 for remote and 3 for hybrid. */
function remoteOf(job: Node): boolean | null {
  const kinds = ['workplaceTypes', 'jobWorkplaceTypes']
    .flatMap((field) => job.get(field).list)
    .flatMap((type) => numberIn(type.get('entityUrn').or(type)) ?? []);
  return kinds.length > 0 ? kinds.includes('2') : job.get('workRemoteAllowed').flag;
}

export function parsePosting(root: Node, id: string): Posting {
  const job = root.result;
  const [title, place] = [job.get('title').text, job.get('location')];
  if (!title) throw unexpectedShape('the posting');
  return {
    id,
    title,
    company: companyOf(job),
    location:
      job.get('formattedLocation').text ??
      place.get('defaultLocalizedName').text ??
      place.get('abbreviatedLocalizedName').text,
    listedAt: timeOf(job.get('listedAt')),
    description: job.get('description', 'text').text,
    employmentType:
      job.get('formattedEmploymentStatus').text ?? job.get('employmentStatus', 'localizedName').text,
    remote: remoteOf(job),
  };
}

export function readPosting(wire: Wire, id: string): Promise<Posting | null> {
  const parse = (root: Node): Posting => parsePosting(root, id);
  const strategies = [
    ...wire.ids.jobPosting.map((decorationId) => ({
      name: decorationId,
      request: { path: `jobs/jobPostings/${id}`, query: { decorationId } },
      parse,
    })),
    ...wire.ids.jobPostingQuery.map((queryId) => ({
      name: queryId,
      request: graphql(queryId, { jobPostingUrn: `urn:li:fsd_jobPosting:${id}` }),
      parse,
    })),
  ];
  return unlessMissing(wire.firstOf('job_posting', strategies, { subject: id, mayBeMissing: true }));
}
