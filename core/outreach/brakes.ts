import { durationMs } from '../duration.js';
import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import type { Waiting } from '../jobs/waiting.js';
import type { Tx } from '../store/store.js';
import { countAcceptance } from './store/leads.js';
import { findRefusedType } from './store/refusals.js';

/** Why a campaign pauses itself. */
export type Brake = Waiting & { reason: 'low_acceptance' | 'writes_refused' };

const MOST_REFUSALS_IN_A_ROW = 5;

/** Many unanswered invitations are what LinkedIn restricts accounts for. */
export async function brakeForAcceptance(
  tx: Tx,
  campaign: Job,
  judgedFrom: Date,
): Promise<Brake | undefined> {
  const { rate, after, minInvitations } = inputOf(campaign, 'outreach').acceptanceFloor;
  const { invited, accepted } = await countAcceptance(tx.db, campaign.id, {
    from: judgedFrom,
    to: new Date(tx.now.getTime() - durationMs(after)),
  });
  if (invited < minInvitations || accepted >= rate * invited) return undefined;
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  return {
    reason: 'low_acceptance',
    until: null,
    message: `Paused itself: ${accepted} of ${invited} invitations (${percent(accepted / invited)}) were accepted, which is below the minimum of ${percent(rate)}. Change the list or the note, then resume`,
  };
}

/** A retired route or a restricted account would otherwise fail the whole list, lead by lead. */
export async function brakeForRefusals(tx: Tx, campaign: Job): Promise<Brake | undefined> {
  const type = await findRefusedType(tx.db, campaign.id, {
    since: campaign.statusChangedAt,
    inARow: MOST_REFUSALS_IN_A_ROW,
  });
  return (
    type && {
      reason: 'writes_refused',
      until: null,
      message: `Paused itself: LinkedIn refused its last ${MOST_REFUSALS_IN_A_ROW} ${type === 'connect' ? 'invitations' : 'messages'}. Try one in a browser. If that works, LinkedIn has changed, and Andante needs an update. Then resume, and retry the failed leads`,
    }
  );
}
