import { collection, Entity } from '../http/render.js';
import type { Route, Visit } from '../http/route.js';
import type { Member } from '../world/people.js';
import { miniProfileEntity, profileEntity } from './entities.js';

const OLDEST_CONNECTION = Date.UTC(2024, 0, 1);

function list(
  { asked, state, viewer }: Visit,
  rowOf: (member: Member, createdAt: number) => Entity,
): unknown {
  const { start, count } = asked.page('', 40);
  const rows = state.world
    .connectionsOf(viewer)
    .map((member, place, all) =>
      rowOf(
        member,
        state.world.connectedAt(viewer, member) ?? OLDEST_CONNECTION + (all.length - place) * 86_400_000,
      ),
    );
  return collection(rows.slice(start, start + count), { start, count });
}

export const connectionRoutes: Route[] = [
  {
    operation: 'connections',
    matches: (asked) =>
      asked.path === 'relationships/dash/connections' &&
      asked.hasDecoration('web.mynetwork.ConnectionListWithProfile-16'),
    answer: (visit) =>
      list(
        visit,
        (member, createdAt) =>
          new Entity(
            'com.linkedin.voyager.dash.relationships.Connection',
            `urn:li:fsd_connection:${member.memberId}`,
            { createdAt, connectedMemberResolutionResult: profileEntity(member) },
          ),
      ),
  },
  {
    operation: 'connections',
    matches: (asked) => asked.path === 'relationships/connections',
    answer: (visit) =>
      list(
        visit,
        (member, createdAt) =>
          new Entity(
            'com.linkedin.voyager.relationships.shared.connection.Connection',
            `urn:li:fs_relConnection:${member.memberId}`,
            { createdAt, miniProfile: miniProfileEntity(member) },
          ),
      ),
  },
];
