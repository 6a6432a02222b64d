import { collection, Entity } from '../http/render.js';
import { BadRequest } from '../http/restli.js';
import { Refusal, type Route, type Visit } from '../http/route.js';
import { COMPANIES, type Company, findCompany, type Opening } from '../world/companies.js';
import { Dice } from '../world/dice.js';
import { geoId } from '../world/people.js';
import { inventPosts } from '../world/posts.js';
import { INDUSTRIES, PLACES, SKILLS } from '../world/vocabulary.js';
import { updateEntity } from './posts.js';

function orMissing<T>(thing: T | undefined): T {
  if (thing === undefined) throw new Refusal({ status: 404, body: { status: 404 } });
  return thing;
}

function companyEntity({ state: { world } }: Visit, company: Company): Entity {
  const { id, name, slug, industry } = company;
  const dice = new Dice(world.seed, 'company', id);
  const [trade, staffCount, city] = [
    INDUSTRIES[industry],
    world.staffOf(company).length || 12,
    dice.pick(PLACES),
  ];
  return new Entity('com.linkedin.voyager.organization.Company', `urn:li:fs_normalized_company:${id}`, {
    name,
    universalName: slug,
    tagline: `${trade} for teams that plan ahead`,
    description: `${name} began in ${city} and now serves customers in eleven countries. It is owned by its founders and its staff.`,
    companyPageUrl: `https://${slug}.example`,
    staffCount,
    staffCountRange: staffCount > 1000 ? { start: 1001, end: 5000 } : { start: 51, end: 200 },
    foundedOn: { year: 2000 + dice.below(20) },
    specialities: dice.shuffle(SKILLS).slice(0, 3),
    headquarter: { city },
    companyType: { localizedName: 'Privately Held' },
    companyIndustries: [
      new Entity('com.linkedin.voyager.common.Industry', `urn:li:fs_industry:${industry}`, {
        localizedName: trade,
      }),
    ],
    followingInfo: new Entity(
      'com.linkedin.voyager.common.FollowingInfo',
      `urn:li:fs_followingInfo:urn:li:company:${id}`,
      { followerCount: 2000 + dice.below(20_000) },
    ),
  });
}

const allOpenings = ({ state }: Visit): Opening[] =>
  COMPANIES.flatMap((company) => state.world.openingsOf(company, state.now()));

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

function leadSearch({ asked, state: { world }, viewer, cookies }: Visit): unknown {
  if (!cookies.li_a) throw new Refusal({ status: 401, body: { status: 401 } });
  const { start, count } = asked.page();
  if (start >= 2500) throw new BadRequest('Past the ceiling');
  const words = (asked.text('query.keywords') ?? '').toLowerCase().split(' ');
  const relationship =
    asked.text('query.filters.0.type') === 'RELATIONSHIP'
      ? asked.needs('query.filters.0.values.0.id')
      : undefined;
  const matches = world
    .all()
    .filter(
      (member) =>
        words.every((word) => member.headline.toLowerCase().includes(word)) &&
        (!relationship || ' FSO'[world.degree(viewer, member)] === relationship),
    );
  const rows = matches.slice(start, start + count).map((member) => ({
    entityUrn: `urn:li:fs_salesProfile:(${member.salesNavId},NAME_SEARCH,t${start})`,
    objectUrn: `urn:li:member:${1000 + member.index}`,
    fullName: `${member.firstName} ${member.lastName}`,
    geoRegion: PLACES[member.place],
    degree: world.degree(viewer, member),
    currentPositions: [{ title: member.title, companyName: member.company.name, current: true }],
  }));
  return collection(rows, { start, count, total: matches.length });
}

export const companyRoutes: Route[] = [
  {
    operation: 'company',
    matches: (asked) =>
      asked.path === 'organization/companies' || asked.path === 'voyagerOrganizationDashCompanies',
    answer: (visit) =>
      collection([companyEntity(visit, orMissing(findCompany(visit.asked.needs('universalName'))))]),
  },
  {
    operation: 'company',
    matches: (asked) => /^organization\/companies\/\d+$/.test(asked.path),
    answer(visit) {
      const { urn, fields } = companyEntity(
        visit,
        orMissing(findCompany(visit.asked.path.split('/')[2] ?? '')),
      );
      return { entityUrn: urn, ...fields };
    },
  },
  {
    operation: 'company_posts',
    matches: (asked) =>
      asked.isQuery('voyagerFeedDashOrganizationalPageUpdates', '827e11d165078dd7a5afaf1cba734121'),
    answer({ asked, state }) {
      const company = orMissing(
        findCompany(asked.needs('variables.organizationalPageUrn').split(':').at(-1) ?? ''),
      );
      const posts = inventPosts(state.world.seed, company.id, 12).slice(0, asked.page('variables.').count);
      // An old post is pinned to the top.
      const shown = [...posts.slice(-1), ...posts.slice(0, -1)];
      return {
        data: {
          feedDashOrganizationalPageUpdatesByFeed: collection(
            shown.map((post) => updateEntity(post, company.name)),
          ),
        },
      };
    },
  },
  {
    operation: 'jobs',
    matches: (asked) =>
      asked.path === 'voyagerJobsDashJobCards' &&
      asked.hasDecoration('jobs.search.JobSearchCardsCollection-220'),
    answer(visit) {
      const { asked, state } = visit;
      const { start, count } = asked.page();
      const [companyId, place, range] = [
        'selectedFilters.company.0',
        'locationUnion.geoId',
        'selectedFilters.timePostedRange.0',
      ].map((path) => asked.text(`query.${path}`));
      const matches = allOpenings(visit).filter(
        (one) =>
          (companyId ?? one.company.id) === one.company.id &&
          (place ?? geoId(one.place)) === geoId(one.place) &&
          state.now() - one.listedAt <= Number(range?.slice(1) ?? Infinity) * 1000 &&
          one.title.toLowerCase().includes(asked.text('query.keywords')?.toLowerCase() ?? ''),
      );
      return collection(matches.slice(start, start + count).map(jobCard), {
        start,
        count,
        total: matches.length,
      });
    },
  },
  {
    operation: 'job_posting',
    matches: (asked) => asked.path.startsWith('jobs/jobPostings/'),
    answer(visit) {
      const { title, place, listedAt, company } = orMissing(
        allOpenings(visit).find(({ id }) => visit.asked.path.endsWith(`/${id}`)),
      );
      const description = { text: `${company.name} is looking for a ${title}.` };
      return {
        title,
        description,
        listedAt,
        formattedLocation: PLACES[place],
        formattedEmploymentStatus: 'Full-time',
        workRemoteAllowed: false,
        companyDetails: { company: { name: company.name } },
      };
    },
  },
  {
    operation: 'sales_search',
    matches: (asked) => asked.path === '/sales-api/salesApiLeadSearch',
    answer: leadSearch,
  },
];
