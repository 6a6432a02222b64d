import { addAcquaintances, nextOwnConnection } from '../../core/lists/store/acquaintances.js';
import { collectCards, collecting } from './collector.js';

interface State {
  /** The next page of the account's own connections. */
  ownStart: number | null;
  own: number;
  /** The `seq` of the last connection whose own were listed, and how many have been. */
  after: number;
  expanded: number;
  start: number;
  /** Connections who show nobody. */
  closed: number;
}

const [OWN_PAGE, SEARCH_PAGE] = [100, 49];

export const connectionMapPlanner = collecting<'connection_map', State>({
  start: { ownStart: 0, own: 0, after: 0, expanded: 0, start: 0, closed: 0 },
  async next({ maxConnections, expand, maxPerConnection }, state, { tx, job, account }) {
    const { ownStart, own, start } = state;
    if (ownStart !== null && own < maxConnections) {
      return {
        step: 'readConnectionsPage',
        budget: 'search',
        key: `own:${ownStart}`,
        async perform(linkedin) {
          const { connections, nextStart } = await linkedin.connections({ start: ownStart, count: OWN_PAGE });
          return async (locked) => {
            const added = await addAcquaintances(
              locked.tx,
              job.id,
              null,
              await collectCards(locked, connections.slice(0, maxConnections - own)),
            );
            return { ...state, ownStart: nextStart, own: own + added };
          };
        },
      };
    }
    const friend = state.expanded < expand ? await nextOwnConnection(tx.db, job.id, state.after) : undefined;
    if (!friend)
      return {
        result: { connections: own, expanded: state.expanded, showNobody: state.closed, people: job.done },
      };
    const finished = { ...state, after: friend.seq, expanded: state.expanded + 1, start: 0 };
    return {
      step: 'readConnectionsPage',
      budget: 'search',
      key: `${friend.seq}:${start}`,
      otherwise: finished,
      async perform(linkedin) {
        const { people, nextStart } = await linkedin.searchPeople(
          { connectionOf: friend.memberId ?? '' },
          { start, count: Math.min(SEARCH_PAGE, maxPerConnection - start) },
        );
        return async (locked) => {
          await addAcquaintances(
            locked.tx,
            job.id,
            friend.personId,
            await collectCards(
              locked,
              people.filter(({ memberId }) => memberId !== account.memberId),
            ),
          );
          if (nextStart !== null && nextStart < maxPerConnection) return { ...state, start: nextStart };
          return { ...finished, closed: state.closed + Number(start === 0 && people.length === 0) };
        };
      },
    };
  },
});
