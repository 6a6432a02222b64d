import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { addAcquaintances, nextOwnConnection } from '../../core/lists/store/acquaintances.js';
import { type Coverage, joinCoverage, missingFrom } from '../../core/results/coverage.js';
import { leftOutByLimit } from '../../core/results/left-out.js';
import { missingIfAny } from '../../core/results/missing.js';
import { counted } from '../../core/text.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { BulkRead } from './bulk-read.js';
import { collectCards } from './collect-cards.js';

interface Place {
  /** The next page of the account's own connections. */
  ownStart: number | null;
  own: number;
  /** The `seq` of the last connection whose own were listed, and how many have been. */
  after: number;
  expanded: number;
  start: number;
  /** Connections who show nobody. */
  closed: number;
  ownCoverage?: Coverage;
  /** Pages of whom a connection knows that could not be read, and that lacked people. */
  failed: number;
  short: number;
}

export interface MapState {
  hasMoreOwn: boolean;
  hasMoreToExpand: boolean;
}

async function nextFriend(
  { expand }: InputOf<'connection_map'>,
  { expanded, after }: Place,
  { tx, job }: Locked,
): ReturnType<typeof nextOwnConnection> {
  return expanded < expand ? nextOwnConnection(tx.db, job.id, after) : undefined;
}

const connectionMap = new BulkRead<'connection_map', Place, MapState>({
  kind: 'connection_map',
  start: { ownStart: 0, own: 0, after: 0, expanded: 0, start: 0, closed: 0, failed: 0, short: 0 },
  stateOf: async (input, place, locked) => ({
    hasMoreOwn: place.ownStart !== null && place.own < input.maxConnections,
    hasMoreToExpand: (await nextFriend(input, place, locked)) !== undefined,
  }),
  resultOf: ({ maxConnections }, { own, expanded, closed, ownCoverage, failed, short }, { job }) => ({
    connections: own,
    expanded,
    showNobody: closed,
    people: job.done,
    leftOut:
      own < maxConnections
        ? []
        : leftOutByLimit(
            counted(maxConnections, 'connection', 'connections'),
            ownCoverage?.total ? ownCoverage.total - own : null,
          ),
    missing: [
      ...missingFrom(ownCoverage, "account's connections"),
      ...missingIfAny(failed, 'failed', 'For # of the connections, their own connections could not be read.'),
      ...missingIfAny(short, 'withheld', '# of the pages of second-degree connections had people missing.'),
    ],
  }),
});

export function openConnectionMap(locked: Locked): Promise<Done<MapState>> {
  return connectionMap.open(locked);
}

export function finishConnectionMap(locked: Locked): Promise<Done<void>> {
  return connectionMap.finish(locked);
}

export function collectOwnConnections(opened: Locked): Plan<MapState> {
  const { input, place } = connectionMap.load(opened);
  const { maxConnections } = input;
  const { ownStart, own } = place;
  if (ownStart === null || own >= maxConnections) return STALE;
  return connectionMap.plan(opened, {
    budget: 'search',
    key: `own:${ownStart}`,
    async perform(linkedin) {
      const { connections, nextStart, coverage } = await linkedin.connections({
        start: ownStart,
        count: PAGE_SIZES.ownConnections,
      });
      return async (locked) => {
        const { personIds } = await collectCards(locked, connections.slice(0, maxConnections - own));
        return {
          ...place,
          ownStart: nextStart,
          ownCoverage: joinCoverage(place.ownCoverage, coverage),
          own: own + (await addAcquaintances(locked.tx, locked.job.id, null, personIds)),
        };
      };
    },
    repeats: ({ hasMoreOwn }) => hasMoreOwn,
  });
}

export async function collectTheirConnections(opened: Locked): Promise<Plan<MapState>> {
  const { input, place } = connectionMap.load(opened);
  const friend = await nextFriend(input, place, opened);
  if (!friend) return STALE;
  const [{ maxPerConnection }, { start }] = [input, place];
  const finished = { ...place, after: friend.seq, expanded: place.expanded + 1, start: 0 };
  return connectionMap.plan(opened, {
    budget: 'search',
    key: `${friend.seq}:${start}`,
    otherwise: () => ({ ...finished, failed: place.failed + 1 }),
    async perform(linkedin) {
      const { people, nextStart, coverage } = await linkedin.searchPeople(
        { connectionOf: friend.memberId ?? '' },
        { start, count: Math.min(PAGE_SIZES.theirConnections, maxPerConnection - start) },
      );
      return async (locked) => {
        const others = people.filter(({ memberId }) => memberId !== locked.account.memberId);
        await addAcquaintances(
          locked.tx,
          locked.job.id,
          friend.personId,
          (await collectCards(locked, others)).personIds,
        );
        const short = place.short + Number(missingFrom(coverage, 'people').length > 0);
        if (nextStart !== null && nextStart < maxPerConnection) return { ...place, short, start: nextStart };
        return { ...finished, short, closed: place.closed + Number(start === 0 && people.length === 0) };
      };
    },
    repeats: ({ hasMoreToExpand }) => hasMoreToExpand,
  });
}
