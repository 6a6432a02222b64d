import { comesNear } from '../../core/results/coverage.js';
import type { ConnectionsPage, PageRequest } from '../provider.js';
import type { Wire } from '../strategies.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { cardOf } from './identity.js';
import { countOf, itemsAmong, type Row } from './paging.js';

function connectionOf(row: Node): Row<ConnectionsPage['connections'][number]> {
  const profile = row.get('connectedMemberResolutionResult').or(row.get('miniProfile'));
  const [{ memberId, ...card }, connectedAt] = [cardOf(profile), row.get('createdAt').number];
  return memberId && connectedAt !== null ? { ...card, memberId, degree: 1, connectedAt } : 'unreadable';
}

export function parseConnections(root: Node, { start, count }: PageRequest): ConnectionsPage {
  const rows = root.elements('the connections').map(connectionOf);
  const [connections, unreadable] = [itemsAmong(rows), countOf(rows, 'unreadable')];
  // A closed account leaves a row with no profile.
  if (unreadable > 1 && connections.length === 0) throw unexpectedShape("the connections' profiles");
  // There is no total, so only an empty page is the end. A page can lack a row or two, but after a shorter one nobody may be skipped.
  const step = comesNear(rows.length, count) ? count : rows.length;
  const nextStart = rows.length > 0 ? start + step : null;
  return {
    connections,
    nextStart,
    coverage: { from: start, to: nextStart, total: null, given: rows.length, unreadable },
  };
}

/** Newest first. */
export function readConnections(wire: Wire, page: PageRequest): Promise<ConnectionsPage> {
  const query = { sortType: 'RECENTLY_ADDED', ...page };
  const parse = (root: Node): ConnectionsPage => parseConnections(root, page);
  return wire.firstOf('connections', [
    ...wire.ids.connections.map((decorationId) => ({
      name: decorationId,
      request: { path: 'relationships/dash/connections', query: { decorationId, q: 'search', ...query } },
      parse,
    })),
    // The older route needs no id that could be retired.
    { name: 'rest', request: { path: 'relationships/connections', query }, parse },
  ]);
}
