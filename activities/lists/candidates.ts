// A source's rules on the profile need a read of each person who passes its other rules and has no fresh profile stored.
import type { Done } from '../../core/jobs/answer.js';
import { done, STALE } from '../../core/jobs/answer.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { SOURCE_KINDS, type SourceOutcome } from '../../core/lists/collect.js';
import { siftPeople } from '../../core/lists/sift.js';
import { type Candidate, findNextCandidate, settleCandidate } from '../../core/lists/store/source-people.js';
import { findBanned } from '../../core/people/do-not-contact.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import { type Paging, unlessForbidden, whileMore } from './bulk-read.js';
import { assertMayFill } from './collect-cards.js';

async function isBanned({ tx, job }: Locked, { personId }: Candidate): Promise<boolean> {
  return (await findBanned(tx.db, job.tenantId, [personId])).size > 0;
}

/** A read may show as a profile visit, so it passes over those on the do-not-contact list. */
export async function openCandidates(locked: Locked): Promise<Done<Paging>> {
  const { tx, job } = locked;
  let next = await findNextCandidate(tx.db, job.id);
  while (next && (await isBanned(locked, next))) {
    await settleCandidate(tx, job.id, next.seq, 'do_not_contact');
    next = await findNextCandidate(tx.db, job.id);
  }
  return done({ hasMore: next !== undefined });
}

export async function readCandidate(opened: Locked): Promise<Plan<Paging>> {
  const { job } = opened;
  const candidate = await findNextCandidate(opened.tx.db, job.id);
  if (!candidate || (await isBanned(opened, candidate))) return STALE;
  const { seq, personId, facts } = candidate;

  async function settle(locked: Locked, outcome: SourceOutcome): Promise<Done<Paging>> {
    await settleCandidate(locked.tx, job.id, seq, outcome);
    return openCandidates(locked);
  }

  return {
    kind: 'paced',
    turn: {
      kind: 'profile',
      key: `${job.id}:candidate:${seq}`,
      campaign: inputOf(job, ...SOURCE_KINDS).pace,
    },
    tries: PATIENT_TRIES,
    async perform(linkedin) {
      const read = await readProfile(linkedin, candidate, {});
      return async (locked) => {
        if (!read) return settle(locked, 'unreadable');
        await assertMayFill(locked);
        const person = await saveProfile(locked.tx, locked.account, read, personId);
        const outcomes = await siftPeople(locked.tx, locked.job, [{ person, facts }]);
        return settle(locked, outcomes.get(person.id) ?? 'unreadable');
      };
    },
    giveUp: (locked, problem) => unlessForbidden(locked, problem, () => settle(locked, 'unreadable')),
    repeats: whileMore,
  };
}
