import { collection, Entity } from '../http/render.js';
import { BadRequest } from '../http/restli.js';
import { type Asked, type Route, type Visit, visibleSubject } from '../http/route.js';
import { type Career, geoId, type Member } from '../world/people.js';
import { INDUSTRIES, PLACES } from '../world/vocabulary.js';
import { miniProfileEntity, profileEntity, relationshipEntity } from './entities.js';

const FULL = [91, 96, 101, 107, 109].map((version) => `identity.profile.FullProfileWithEntities-${version}`);
const BASIC = 'identity.profile.FullProfile-76';
const WITH_AUDIENCE = 'identity.profile.TopCardComplete-138';
const SUPPLEMENTARY = 'identity.profile.TopCardSupplementary-120';
const TOP_CARDS = ['identity.profile.WebTopCardCore-19', SUPPLEMENTARY, WITH_AUDIENCE];

function entities(member: Member, type: string, rows: Record<string, unknown>[]): Entity[] {
  return rows.map(
    (fields, number) =>
      new Entity(
        `com.linkedin.voyager.dash.identity.profile.${type}`,
        `urn:li:fsd_profile${type}:(${member.memberId},${number})`,
        fields,
      ),
  );
}

function sectionsOf(member: Member, career: Career): Record<string, Entity[]> {
  const positions = career.positions.map(({ title, company, from, to, fromMonth = 3, toMonth = 2 }) => ({
    title,
    companyName: company.name,
    employmentType: { name: 'Full-time' },
    companyUrn: `urn:li:fsd_company:${company.id}`,
    dateRange: { start: { year: from, month: fromMonth }, end: to && { year: to, month: toMonth } },
  }));
  const educations = career.educations.map(({ school, degree, field }) => ({
    schoolName: school,
    degreeName: degree,
    fieldOfStudy: field,
  }));
  return {
    profilePositions: entities(member, 'Position', positions),
    profileEducations: entities(member, 'Education', educations),
    profileSkills: entities(
      member,
      'Skill',
      career.skills.map(({ name }) => ({ name })),
    ),
    profileLanguages: entities(
      member,
      'Language',
      career.languages.map((name) => ({ name })),
    ),
  };
}

/** A list cut at `count`, with only its total to say so. */
function cutList(name: string, items: Entity[] = [], count = 20): Entity {
  return new Entity(
    'com.linkedin.restli.common.CollectionResponse',
    `urn:li:collectionResponse:${name}`,
    collection(items.slice(0, count), { count, total: items.length }),
  );
}

function basicFields(member: Member, career: Career): Record<string, unknown> {
  const { firstName, headline, place, company } = member;
  return {
    summary: `${member.title} with ${career.positions.length * 2} years of practice.`,
    locationName: null,
    geoLocation: {
      geo: new Entity('com.linkedin.voyager.dash.common.Geo', `urn:li:fsd_geo:${geoId(place)}`, {
        defaultLocalizedName: PLACES[place],
      }),
    },
    industry: new Entity(
      'com.linkedin.voyager.dash.common.Industry',
      `urn:li:fsd_industry:${company.industry}`,
      { name: INDUSTRIES[company.industry] },
    ),
    ...(career.onlyMultiLocale && {
      firstName: null,
      headline: null,
      multiLocaleFirstName: { pt_BR: firstName },
      multiLocaleHeadline: { pt_BR: headline },
    }),
  };
}

function fullFields(visit: Visit, member: Member, career: Career): Record<string, unknown> {
  const { profilePositions = [], ...lists } = sectionsOf(member, career);
  const groups = profilePositions.map((position, number) => ({
    profilePositionInPositionGroup: cutList(`group${number}`, [position]),
  }));
  return {
    ...basicFields(member, career),
    emailRequired: member.emailRequired ?? false,
    ...Object.fromEntries(Object.entries(lists).map(([name, items]) => [name, cutList(name, items)])),
    profilePositionGroups: cutList('groups', entities(member, 'PositionGroup', groups), 10),
    ...(!career.lacksRelationship && { memberRelationship: relationshipEntity(visit, member) }),
  };
}

function found(visit: Visit, fields: (member: Member, career: Career) => Record<string, unknown>): unknown {
  if (visit.asked.needs('memberIdentity').startsWith('urn:')) throw new BadRequest('Expected a bare id');
  const member = visibleSubject(visit);
  return collection([profileEntity(member, fields(member, visit.state.world.careerOf(member)))]);
}

/** One card has the relationship only under its buttons. */
function topCardRelationship(visit: Visit, member: Member): object {
  const own = { memberRelationship: relationshipEntity(visit, member) };
  if (!visit.asked.hasDecoration(SUPPLEMENTARY)) return own;
  return {
    profileStatefulProfileActions: {
      overflowActions: [{ statelessAction: 'CONTACT_INFO' }, { connection: own }],
    },
  };
}

const isFinder = (asked: Asked): boolean =>
  asked.path === 'identity/dash/profiles' && asked.text('q') === 'memberIdentity';

export const profileRoutes: Route[] = [
  {
    operation: 'me',
    matches: (asked) => asked.path === 'me',
    answer: ({ viewer }) => ({
      plainId: 1000 + viewer.index,
      premiumSubscriber: false,
      miniProfile: miniProfileEntity(viewer),
    }),
  },
  {
    operation: 'profile',
    matches: (asked) =>
      isFinder(asked) && (!asked.text('decorationId') || asked.hasDecoration(...FULL, BASIC)),
    about: (asked) => asked.text('memberIdentity'),
    answer: (visit) =>
      found(visit, (member, career) => {
        if (visit.asked.hasDecoration(...FULL)) return fullFields(visit, member, career);
        return visit.asked.hasDecoration(BASIC) ? basicFields(member, career) : {};
      }),
  },
  {
    operation: 'profile_top_card',
    matches: (asked) => isFinder(asked) && asked.hasDecoration(...TOP_CARDS),
    about: (asked) => asked.text('memberIdentity'),
    answer: (visit) =>
      found(visit, (member, { followers }) => ({
        ...topCardRelationship(visit, member),
        emailRequired: member.emailRequired ?? false,
        ...(visit.asked.hasDecoration(WITH_AUDIENCE) && {
          followingState: { followerCount: followers },
          connections: collection([], { total: visit.state.world.connectionsOf(member).length }),
        }),
      })),
  },
  {
    operation: 'profile_section',
    matches: (asked) =>
      /^identity\/dash\/profile(Positions|Educations|Skills|Languages)$/.test(asked.path) &&
      asked.text('q') === 'viewee',
    about: (asked) => asked.text('profileUrn'),
    answer(visit) {
      const member = visibleSubject(visit);
      const { start, count } = visit.asked.page();
      const items =
        sectionsOf(member, visit.state.world.careerOf(member))[
          visit.asked.path.replace('identity/dash/', '')
        ] ?? [];
      return collection(items.slice(start, start + count), { start, count });
    },
  },
  {
    operation: 'contact_info',
    matches: (asked) => asked.isQuery('voyagerIdentityDashProfiles', 'c7452e58fa37646d09dae4920fc5b4b9'),
    about: (asked) => asked.text('variables.memberIdentity'),
    answer(visit) {
      const member = visibleSubject(visit);
      const { email } = visit.state.world.careerOf(member);
      const websites = [{ url: `https://${member.company.slug}.example`, category: 'COMPANY', label: null }];
      const profile = profileEntity(member, {
        emailAddress: email && { emailAddress: email },
        phoneNumbers: null,
        websites,
        twitterHandles: [],
      });
      return { data: { identityDashProfilesByMemberIdentity: collection([profile]) } };
    },
  },
];
