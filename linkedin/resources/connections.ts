import type { ConnectionsPage, PageRequest } from '../provider.js';
import type { Wire } from '../strategies.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { cardOf } from './identity.js';

export function parseConnections(root: Node, { start, count }: PageRequest): ConnectionsPage {
  const rows = root.elements('the connections');
  const connections = rows.flatMap((row) => {
    const { memberId, ...card } = cardOf(row.get('connectedMemberResolutionResult'));
    const connectedAt = row.get('createdAt').number;
    // A closed account leaves a row with no profile.
    return memberId && connectedAt !== null ? { ...card, memberId, degree: 1 as const, connectedAt } : [];
  });
  if (rows.length > 1 && connections.length === 0) throw unexpectedShape("the connections' profiles");
  // There is no total, so only an empty page is the end.
  return { connections, nextStart: rows.length > 0 ? start + count : null };
}

/** Newest first. */
export function readConnections(wire: Wire, page: PageRequest): Promise<ConnectionsPage> {
  return wire.firstOf(
    'connections',
    wire.ids.connections.map((decorationId) => ({
      name: decorationId,
      request: {
        path: 'relationships/dash/connections',
        query: { decorationId, q: 'search', sortType: 'RECENTLY_ADDED', ...page },
      },
      parse: (root: Node): ConnectionsPage => parseConnections(root, page),
    })),
  );
}
