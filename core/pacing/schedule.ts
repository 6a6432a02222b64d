import { type Hold, isBrief } from '../jobs/waiting.js';
import { seededRandom } from '../random.js';
import { MINUTE } from '../time.js';
import type { PacedAccount } from './budget.js';
import { nextWorkingSpan } from './calendar.js';
import { backAtWork } from './days-off.js';
import type { CampaignPace } from './pace.js';

/** Nobody starts work at nine on the dot. */
const OPENING_JITTER_MS = 5 * MINUTE;

function withinHours(account: PacedAccount, campaign: CampaignPace, at: number): number | null {
  const span = nextWorkingSpan(at, [account.pace.workingHours, campaign.workingHours], account.timeZone);
  if (!span || span.start === at) return span?.start ?? null;
  // All of an account's work opens at the same moment, so that the queue's order decides what goes first.
  const share = seededRandom(`${account.createdAt.getTime()} ${span.start}`)();
  return span.start + Math.floor(share * Math.min(OPENING_JITTER_MS, span.end - span.start));
}

/** Extends a hold to the next working time. Null means that the turn may be taken now. A direct call, which has no `campaign`, keeps no hours. */
export function earliestTurn(
  account: PacedAccount,
  campaign: CampaignPace | null,
  hold: Hold | null,
  now: number,
): Hold | null {
  if (!campaign || hold?.until === null) return hold;
  let at = hold?.until ?? now;
  let reason = hold?.reason ?? 'gap';
  for (;;) {
    const open = withinHours(account, campaign, at);
    if (open === null) return { reason: 'working_hours', until: null };
    const back = backAtWork(account, open);
    // A cap or a rest says more than the night or the day off that follows it.
    if (back && (isBrief({ reason }) || reason === 'working_hours')) reason = 'day_off';
    if (open > at && isBrief({ reason })) reason = 'working_hours';
    if (!back) return open === now ? null : { reason, until: open };
    at = back;
  }
}
