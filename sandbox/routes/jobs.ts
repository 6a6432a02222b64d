import { collection, Entity } from '../http/render.js';
import { orMissing, type Route, type Visit } from '../http/route.js';
import { COMPANIES, type Opening } from '../world/companies.js';
import { geoId } from '../world/people.js';
import { PLACES } from '../world/vocabulary.js';

const WORLDWIDE = '92000000';

const allOpenings = ({ state }: Visit): Opening[] =>
  COMPANIES.flatMap((company) => state.world.openingsOf(company, state.now()));

const openingAt = (visit: Visit, address: string): Opening =>
  orMissing(allOpenings(visit).find(({ id }) => id === address.split(/[/:]/).at(-1)));

function jobCard({ id, title, place, listedAt, company }: Opening): unknown {
  const jobPostingCard = {
    jobPostingUrn: `urn:li:fsd_jobPosting:${id}`,
    jobPostingTitle: title,
    primaryDescription: { text: company.name },
    secondaryDescription: { text: PLACES[place] },
    footerItems: [{ type: 'PROMOTED' }, { type: 'LISTED_DATE', timeAt: listedAt }],
  };
  return { jobCardUnion: { jobPostingCard } };
}

function search(visit: Visit): unknown {
  const { asked, state, viewer, effect } = visit;
  const { start, count } = asked.page();
  const [companyId, given, range] = [
    'selectedFilters.company.0',
    'locationUnion.geoId',
    'selectedFilters.timePostedRange.0',
  ].map((path) => asked.text(`query.${path}`));
  // With no place, LinkedIn picks one itself.
  const place = (effect !== 'own_place' && given) || geoId(viewer.place);
  const matches = allOpenings(visit).filter(
    (one) =>
      (companyId ?? one.company.id) === one.company.id &&
      [WORLDWIDE, geoId(one.place)].includes(place) &&
      state.now() - one.listedAt <= Number(range?.slice(1) ?? Infinity) * 1000 &&
      one.title.toLowerCase().includes(asked.text('query.keywords')?.toLowerCase() ?? ''),
  );
  const suggestions = ['Remote', 'Hybrid'].map((text) => ({
    jobCardUnion: { jobSearchSuggestion: { text } },
  }));
  const cards = [...matches.slice(start, start + count).map(jobCard), ...(start === 0 ? suggestions : [])];
  return {
    ...collection(cards, { start, count, total: matches.length }),
    metadata: { geo: { entityUrn: `urn:li:fsd_geo:${place}` } },
  };
}

function basicsOf({ title, listedAt, company }: Opening): object {
  return { title, listedAt, description: { text: `${company.name} is looking for a ${title}.` } };
}

export const jobRoutes: Route[] = [
  {
    operation: 'jobs',
    matches: (asked) =>
      asked.path === 'voyagerJobsDashJobCards' &&
      asked.hasDecoration(
        'jobs.search.JobSearchCardsCollection-221',
        'jobs.search.JobSearchCardsCollection-220',
      ),
    answer: search,
  },
  {
    operation: 'job_posting',
    matches: (asked) => asked.path.startsWith('jobs/jobPostings/'),
    answer(visit) {
      const opening = openingAt(visit, visit.asked.path);
      const { id, place, company } = opening;
      const [urn, isRemote] = [`urn:li:fs_normalized_company:${company.id}`, Number(id) % 3 === 0];
      return {
        ...basicsOf(opening),
        formattedLocation: PLACES[place],
        formattedEmploymentStatus: 'Full-time',
        workRemoteAllowed: isRemote,
        workplaceTypes: [`urn:li:fs_workplaceType:${isRemote ? 2 : 1}`],
        companyDetails: {
          company: urn,
          companyResolutionResult: new Entity('com.linkedin.voyager.organization.Company', urn, {
            name: company.name,
          }),
        },
      };
    },
  },
  {
    operation: 'job_posting',
    matches: (asked) => asked.isQuery('voyagerJobsDashJobPostings', '891aed7916d7453a37e4bbf5f1f60de4'),
    answer(visit) {
      const opening = openingAt(visit, visit.asked.needs('variables.jobPostingUrn'));
      const posting = {
        ...basicsOf(opening),
        location: { defaultLocalizedName: PLACES[opening.place] },
        employmentStatus: { entityUrn: 'urn:li:fsd_employmentStatus:FULL_TIME', localizedName: 'Full-time' },
        companyDetails: { name: opening.company.name },
        workRemoteAllowed: null,
        workplaceTypes: null,
      };
      const urn = `urn:li:fsd_jobPosting:${opening.id}`;
      return {
        data: {
          jobsDashJobPostingsById: new Entity('com.linkedin.voyager.dash.jobs.JobPosting', urn, posting),
        },
        errors: [{ message: 'A field is forbidden' }],
      };
    },
  },
];
