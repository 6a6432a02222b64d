import type { ActionStep } from '../../core/actions/action.js';
import { getJob, updateJob } from '../../core/jobs/store/jobs.js';
import { isBrief, type Waiting } from '../../core/jobs/waiting.js';
import { wakeJob } from '../../core/jobs/wake.js';
import { endLead } from '../../core/outreach/lead-ending.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import { type Locked, type Next, type Planner, withAccount } from '../engine/task.js';
import { openLead } from './lead-guard.js';
import { SequenceWalk } from './sequence-walk.js';

const lastingReason = (waiting: Waiting | null): string =>
  waiting && !isBrief(waiting) ? waiting.reason : 'leads';

/** One lead's way through a sequence. */
export const leadPlanner: Planner<ActionStep> = {
  async next(locked: Locked): Promise<Next<ActionStep>> {
    const context = await openLead(withAccount(locked));
    if (!context) return { status: 'cancelled' };
    const { tx, job, campaign, lead } = context;
    if (!lead.endedAt) {
      const before = structuredClone(lead);
      Object.assign(lead, { started: true, status: 'active', reason: null, message: null });
      const walk = new SequenceWalk(context);
      const stop = await walk.run();
      if (!('status' in stop)) {
        // A follow-up has a budget of its own, and keeps no new lead from being invited.
        const isFollowUp = lead.contactedAt !== null && (walk.place?.step.type ?? 'message') === 'message';
        if (!('reason' in stop && stop.reason === 'paused'))
          lead.atGate = !isFollowUp && ('step' in stop || stop.reason === 'approval');
        if (JSON.stringify(before) !== JSON.stringify(lead)) await saveLead(tx, lead);
        if (before.atGate && !lead.atGate) wakeJob(tx, campaign);
        return stop;
      }
      await endLead(tx, campaign, lead, stop);
    }
    await updateJob(tx, job, { done: 1 });
    return { status: 'completed', result: { status: lead.status, reason: lead.reason } };
  },

  /** The campaign shows why its leads wait, so it must hear when that changes. */
  async afterPlanning({ tx, job }: Locked, waitedBefore: Waiting | null): Promise<void> {
    const reason = lastingReason(job.waiting);
    if (reason === lastingReason(waitedBefore) || reason === 'paused') return;
    const campaign = await getJob(tx.db, job.campaignId ?? '');
    const shown = campaign.waiting?.reason;
    if (
      shown !== reason &&
      (shown === lastingReason(waitedBefore) ||
        (shown === 'leads' && reason !== 'delay' && reason !== 'acceptance'))
    )
      wakeJob(tx, campaign);
  },
};
