import { recordLogbook } from '../../core/operations/record.js';
import type { HeldTurn } from '../../core/pacing/store/turns.js';
import { ABOUT_ONE_THING, LinkedInError } from '../../linkedin/errors.js';
import type { Dependencies } from '../dependencies.js';
import { Interrupted, openAccountSession } from './account-session.js';
import { holdAccount } from './failures.js';
import { withLockedAccount } from './lock.js';
import type { AsAccount } from './step.js';

/** What LinkedIn holds against the other account is stored on that one, and never on the job's own. */
export function asOtherAccount(
  dependencies: Dependencies,
  { jobId, token }: Omit<HeldTurn, 'isPaced'>,
): AsAccount {
  return async (other, read) => {
    const session = await openAccountSession(dependencies, other, {
      jobId,
      token,
      isPaced: false,
      isByHand: false,
    });
    try {
      await read(dependencies.linkedin.forSession(session));
    } catch (error) {
      // The job's own account has no rest to wait out, so this is retried as an outage.
      if (error instanceof LinkedInError && error.details.operation)
        throw new LinkedInError('unavailable', error.message);
      if (!(error instanceof LinkedInError) || ABOUT_ONE_THING.includes(error.kind)) throw error;
      await withLockedAccount(dependencies.store, other.id, ({ tx, account }) =>
        holdAccount(tx, account, error, session.version()),
      );
      // The step then asks for a new turn, which comes after that account's rest.
      if (error.kind !== 'signed_out' && error.kind !== 'checkpoint') throw new Interrupted();
    } finally {
      await withLockedAccount(dependencies.store, other.id, ({ tx, account }) =>
        recordLogbook(tx, account, session.logbook, session.learntIds),
      );
    }
  };
}
