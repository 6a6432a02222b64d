import type { ActionStep } from '../../domain/action.js';
import { isBrief, type Waiting } from '../../domain/waiting.js';
import { getJob, updateJob, wakeJob } from '../../store/jobs.js';
import { endProspect, saveProspect } from '../../store/prospects.js';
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
    const { tx, job, campaign, prospect } = context;
    if (!prospect.endedAt) {
      const before = structuredClone(prospect);
      Object.assign(prospect, { started: true, status: 'active', reason: null, message: null });
      const walk = new SequenceWalk(context);
      const stop = await walk.run();
      if (!('status' in stop)) {
        // A follow-up has a budget of its own, and keeps no new lead from being invited.
        const isFollowUp =
          prospect.contactedAt !== null && (walk.place?.step.type ?? 'message') === 'message';
        if (!('reason' in stop && stop.reason === 'paused'))
          prospect.atGate = !isFollowUp && ('step' in stop || stop.reason === 'approval');
        if (JSON.stringify(before) !== JSON.stringify(prospect)) await saveProspect(tx, prospect);
        if (before.atGate && !prospect.atGate) wakeJob(tx, campaign);
        return stop;
      }
      await endProspect(tx, campaign, prospect, stop);
    }
    await updateJob(tx, job, { done: 1 });
    return { status: 'completed', result: { status: prospect.status, reason: prospect.reason } };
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
