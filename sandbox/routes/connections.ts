import { collection, Entity } from '../http/render.js';
import type { Route } from '../http/route.js';
import { profileEntity } from './entities.js';

const OLDEST_CONNECTION = Date.UTC(2024, 0, 1);

export const connectionRoutes: Route[] = [
  {
    operation: 'connections',
    matches: (asked) =>
      asked.path === 'relationships/dash/connections' &&
      asked.hasDecoration('web.mynetwork.ConnectionListWithProfile-16'),
    answer({ asked, state, viewer }) {
      const { start, count } = asked.page('', 40);
      const rows = state.world.connectionsOf(viewer).map(
        (member, place, all) =>
          new Entity(
            'com.linkedin.voyager.dash.relationships.Connection',
            `urn:li:fsd_connection:${member.memberId}`,
            {
              createdAt:
                state.world.connectedAt(viewer, member) ??
                OLDEST_CONNECTION + (all.length - place) * 86_400_000,
              connectedMemberResolutionResult: profileEntity(member),
            },
          ),
      );
      return collection(rows.slice(start, start + count), { start, count });
    },
  },
];
