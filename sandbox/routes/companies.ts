import { collection, Entity } from '../http/render.js';
import { orMissing, type Route, type Visit } from '../http/route.js';
import { type Company, findCompany } from '../world/companies.js';
import { Dice } from '../world/dice.js';
import { INDUSTRIES, PLACES, SKILLS } from '../world/vocabulary.js';
import { updateEntity } from './posts.js';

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
    companyPageUrl: `https://${company.domain ?? `${slug}.example`}`,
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
      const posts = state.world.feed.postsOf(company.id, 12).slice(0, asked.page('variables.').count);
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
];
