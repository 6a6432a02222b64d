import type { Done } from '../../core/jobs/answer.js';
import { done, STALE } from '../../core/jobs/answer.js';
import { inputOf } from '../../core/jobs/inputs.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { idsOf } from '../../core/people/person.js';
import { saveCards } from '../../core/people/save-profile.js';
import { findByIds } from '../../core/people/store/people.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import type { Paging } from './bulk-read.js';
import { whileMore } from './bulk-read.js';

const startOf = ({ state }: Job): number | null => (state ? (state as { start: number | null }).start : 0);

export async function openOwnConnections({ job }: Locked): Promise<Done<Paging>> {
  return done({ hasMore: startOf(job) !== null });
}

/** Notes which of the people who are stored are the account's connections. It stores nobody new. */
export function matchOwnConnections({ job }: Locked): Plan<Paging> {
  const start = startOf(job);
  if (start === null) return STALE;
  return {
    kind: 'paced',
    turn: { kind: 'other', key: `${job.id}:${start}`, campaign: inputOf(job, 'own_connections').pace },
    tries: PATIENT_TRIES,
    async perform(linkedin) {
      const { connections, nextStart } = await linkedin.connections({
        start,
        count: PAGE_SIZES.ownConnections,
      });
      return async (locked) => {
        const { tx, account } = locked;
        const stored = new Set((await findByIds(tx.db, account.tenantId, connections)).flatMap(idsOf));
        await saveCards(
          tx,
          account,
          connections.filter((card) => idsOf(card).some((id) => stored.has(id))),
        );
        updateJob(tx, locked.job, { state: JSON.stringify({ start: nextStart }) });
        return openOwnConnections(locked);
      };
    },
    repeats: whileMore,
  };
}
