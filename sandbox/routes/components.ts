import { collection, Entity } from '../http/render.js';
import { type Route, visibleSubject } from '../http/route.js';
import type { Career, Member } from '../world/people.js';
import { displayName, profileEntity, profileLink } from './entities.js';

const QUERY = 'voyagerIdentityDashProfileComponents';
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

function row(title: string, fields: Record<string, unknown>): unknown {
  return { components: { entityComponent: { titleV2: { text: { text: title } }, ...fields } } };
}

function section(components: unknown): unknown {
  return {
    data: { identityDashProfileComponentsBySectionType: components && { elements: [{ components }] } },
  };
}

function rowsOf(sectionType: string, { positions, skills }: Career): unknown[] {
  if (sectionType === 'skills') {
    return skills.map(({ name, endorsements }) =>
      row(name, {
        subComponents: {
          components: [
            {
              components: { insightComponent: { text: { text: { text: `${endorsements} endorsements` } } } },
            },
          ],
        },
      }),
    );
  }
  if (sectionType !== 'experience') return [];
  return positions.map(({ title, company, from, to, fromMonth = 3, toMonth = 2 }) =>
    row(title, {
      subtitle: { text: `${company.name} · Full-time` },
      caption: {
        text: `${MONTHS[fromMonth - 1]} ${from} - ${to ? `${MONTHS[toMonth - 1]} ${to}` : 'Present'} · 2 yrs`,
      },
      textActionTarget: `https://www.linkedin.com/company/${company.id}/`,
    }),
  );
}

function personRow(member: Member): unknown {
  return row(displayName(member), {
    subtitle: { text: member.headline },
    textActionTarget: profileLink(member),
    image: { attributes: [{ detailData: { nonEntityProfilePicture: { profile: profileEntity(member) } } }] },
  });
}

function pagedList(member: Member, name: string, rows: unknown[]): unknown {
  const pagedListComponent = new Entity(
    'com.linkedin.voyager.dash.identity.profile.tetris.PagedListComponent',
    `urn:li:fsd_profilePagedListComponent:(${member.memberId},${name})`,
    { components: collection(rows, { total: rows.length }) },
  );
  return { pagedListComponent };
}

/** A skill recurs in several tabs. */
function tabs(member: Member, rows: unknown[]): unknown {
  const lists = [pagedList(member, 'TOOLS', rows.slice(0, 2)), pagedList(member, 'ALL_SKILLS', rows)];
  return { tabComponent: { sections: lists.map((components) => ({ subComponent: { components } })) } };
}

const CURRENT = ['86824295e1093fb0f5acdd8d57213aaa', 'c5d4db426a0f8247b8ab7bc1d660775a'];

export const componentRoutes: Route[] = [
  {
    // No recording of this answer exists. It follows the other sections' layout.
    operation: 'also_viewed',
    matches: (asked) =>
      asked.text('variables.sectionType') === 'browsemap-recommendations' && asked.isQuery(QUERY, ...CURRENT),
    about: (asked) => asked.text('variables.profileUrn'),
    answer: (visit) =>
      section({
        fixedListComponent: {
          components: visit.state.world.alsoViewed(visibleSubject(visit)).map(personRow),
        },
      }),
  },
  {
    operation: 'profile_components',
    matches: (asked) => asked.isQuery(QUERY, ...CURRENT),
    about: (asked) => asked.text('variables.profileUrn'),
    answer(visit) {
      const [member, type] = [visibleSubject(visit), visit.asked.needs('variables.sectionType')];
      const rows = rowsOf(type, visit.state.world.careerOf(member));
      if (rows.length === 0) return section(null);
      return section(type === 'skills' ? tabs(member, rows) : pagedList(member, type, rows));
    },
  },
];
