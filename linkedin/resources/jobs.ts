import type { JobFilters, Opening, Posting } from '../../core/dossiers/company.js';
import { isoTime } from '../../core/time.js';
import type { Listing, PageRequest } from '../provider.js';
import { unlessMissing, type Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { numberIn } from './company.js';

const timeOf = ({ number }: Node): string | null => (number === null ? null : isoTime(number));

function openingOf(element: Node): Opening[] {
  const card = element.get('jobCardUnion', 'jobPostingCard');
  const id = numberIn(card.get('jobPostingUrn'));
  const listed = card.get('footerItems').list.find((item) => item.get('type').text === 'LISTED_DATE');
  if (!id) return [];
  return [
    {
      id,
      title: card.get('jobPostingTitle').text,
      company: card.get('primaryDescription', 'text').text,
      location: card.get('secondaryDescription', 'text').text,
      listedAt: listed ? timeOf(listed.get('timeAt')) : null,
    },
  ];
}

export function searchJobs(
  wire: Wire,
  { keywords, companyId, geoId, postedWithinDays }: JobFilters,
  page: PageRequest,
): Promise<Listing<Opening>> {
  const selectedFilters = {
    company: companyId && [companyId],
    timePostedRange: postedWithinDays && [`r${postedWithinDays * 86_400}`],
  };
  const query = {
    origin: 'JOB_SEARCH_PAGE_JOB_FILTER',
    keywords,
    locationUnion: geoId && { geoId },
    selectedFilters,
    spellCorrectionEnabled: true,
  };
  const parse = (root: Node): Listing<Opening> => {
    const elements = root.elements('the jobs');
    const [items, total, next] = [
      elements.flatMap(openingOf),
      root.get('paging', 'total').number,
      page.start + page.count,
    ];
    if (elements.length > 1 && items.length === 0) throw unexpectedShape("the jobs' cards");
    return { items, total, nextStart: elements.length > 0 && next < (total ?? Infinity) ? next : null };
  };
  return wire.firstOf(
    'jobs',
    wire.ids.jobSearch.map((decorationId) => ({
      name: decorationId,
      request: {
        path: 'voyagerJobsDashJobCards',
        query: { decorationId, q: 'jobSearch', ...page, query },
        inline: true,
      },
      parse,
    })),
  );
}

export function readPosting(wire: Wire, id: string): Promise<Posting | null> {
  const parse = (root: Node): Posting => {
    const data = root.get('data');
    const job = data.exists ? data.get(data.keys[0] ?? '') : root;
    const title = job.get('title').text;
    if (!title) throw unexpectedShape('the posting');
    return {
      id,
      title,
      // How the company is nested here is not known.
      company: JSON.parse(
        /"(?:companyName|name)":("(?:[^"\\]|\\.)*")/.exec(
          JSON.stringify(job.get('companyDetails').value ?? null),
        )?.[1] ?? 'null',
      ),
      location: job.get('formattedLocation').text,
      listedAt: timeOf(job.get('listedAt')),
      description: job.get('description', 'text').text,
      employmentType: job.get('formattedEmploymentStatus').text,
      remote: job.get('workRemoteAllowed').isTrue,
    };
  };
  return unlessMissing(
    wire.firstOf('a job posting', [
      ...wire.ids.jobPosting.map((decorationId) => ({
        name: decorationId,
        request: { path: `jobs/jobPostings/${id}`, query: { decorationId }, inline: true },
        parse,
      })),
      ...wire.ids.jobPostingQuery.map((queryId) => ({
        name: queryId,
        request: { ...graphql(queryId, { jobPostingUrn: `urn:li:fsd_jobPosting:${id}` }), inline: true },
        parse,
      })),
    ]),
  );
}
