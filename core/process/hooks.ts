import { askAgainAfter } from '../actions/ask-again.js';
import { abandonActionsOf } from '../actions/outcomes.js';
import { watchWithdrawals } from '../actions/refused-withdrawals.js';
import { cancelAnsweredBy } from '../actions/scheduled.js';
import { settleShownInvitations } from '../actions/settle.js';
import { extendErasure } from '../erasure/erase.js';
import { wakeWaiters } from '../jobs/waking.js';
import { endFilling } from '../lists/filling.js';
import { upholdRemovals } from '../lists/lists.js';
import { followActionEnd, followJobEnd, followJobStatus } from '../outreach/hooks.js';
import { countOutcome } from '../outreach/interest.js';
import { tellLeadsOfAcceptance } from '../outreach/lead-news.js';
import { describeLeadOfEvent, reportLeads, reportLeadsOfPerson } from '../outreach/lead-reports.js';
import { tellCampaignOfWait } from '../outreach/lead-waits.js';
import { stopSchedulesOfList } from '../schedules/status.js';
import type { Hooks } from '../store/store.js';
import { noticeJobChange } from '../watches/notice.js';
import { JOB_INPUTS } from './job-inputs.js';
import { LISTENERS } from './listeners.js';

/** Every call from a lower level of `core/` to a higher one. */
export const HOOKS: Hooks = {
  changesAnnounced: (tx, changes) => wakeWaiters(tx, changes, LISTENERS),
  inputSchemaOf: (kind) => JOB_INPUTS[kind],
  async jobEnded(tx, job) {
    await abandonActionsOf(tx, job);
    await followJobEnd(tx, job);
    await endFilling(tx, job);
  },
  jobStatusChanged: followJobStatus,
  waitStored: tellCampaignOfWait,
  listDeleted: stopSchedulesOfList,
  outcomeChanged: countOutcome,
  erasedPersonSeen: extendErasure,
  async peopleMerged(tx, personId) {
    await upholdRemovals(tx, personId);
    await reportLeadsOfPerson(tx, personId);
  },
  leadsChanged: reportLeads,
  leadOfEvent: describeLeadOfEvent,
  profileReplaced: noticeJobChange,
  invitationAccepted: tellLeadsOfAcceptance,
  sentInvitationsListed: settleShownInvitations,
  async messagesStored(tx, messageIds) {
    await cancelAnsweredBy(tx, messageIds);
    await askAgainAfter(tx, messageIds);
  },
  async actionEnded(tx, action) {
    await followActionEnd(tx, action);
    await watchWithdrawals(tx, action);
  },
};
