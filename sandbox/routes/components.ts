import { collection, Entity } from '../http/render.js';
import { type Route, visibleSubject } from '../http/route.js';
import type { Career, Member } from '../world/people.js';
import { displayName, profileEntity, profileLink } from './entities.js';

const QUERY = 'voyagerIdentityDashProfileComponents';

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
  return positions.map(({ title, company, from, to }) =>
    row(title, {
      subtitle: { text: `${company.name} · Full-time` },
      caption: { text: `Mar ${from} - ${to ? `Feb ${to}` : 'Present'} · 2 yrs` },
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

export const componentRoutes: Route[] = [
  {
    operation: 'profile_components',
    matches: (asked) =>
      asked.isQuery(QUERY, '86824295e1093fb0f5acdd8d57213aaa', 'c5d4db426a0f8247b8ab7bc1d660775a'),
    about: (asked) => asked.text('variables.profileUrn'),
    answer(visit) {
      const member = visibleSubject(visit);
      const rows = rowsOf(visit.asked.needs('variables.sectionType'), visit.state.world.careerOf(member));
      const list = new Entity(
        'com.linkedin.voyager.dash.identity.profile.tetris.PagedListComponent',
        `urn:li:fsd_profilePagedListComponent:(${member.memberId})`,
        {
          components: collection(rows, { total: rows.length }),
        },
      );
      return section(rows.length > 0 ? { pagedListComponent: list } : null);
    },
  },
  {
    // No recording of this answer exists. It follows the other sections' layout.
    operation: 'also_viewed',
    matches: (asked) =>
      asked.isQuery(QUERY, '7f5e16224b53da3d4b722ed8f8f5fbf8', '0aa4fe1d7819f1b21efc5be88cc3735d'),
    about: (asked) => asked.text('variables.profileUrn'),
    answer: (visit) =>
      section({
        fixedListComponent: {
          components: visit.state.world.alsoViewed(visibleSubject(visit)).map(personRow),
        },
      }),
  },
];
