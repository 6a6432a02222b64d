import { z } from 'zod';
import { futureTimeFor } from '../../core/accounts/local-time.js';
import { assertEndsNoPauseSooner } from '../../core/agents/limits.js';
import { AndanteError } from '../../core/errors.js';
import { cancelJob } from '../../core/jobs/ending.js';
import { pausedUntil, setJobStatus } from '../../core/jobs/status.js';
import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import type { ListedLead } from '../../core/lists/store/lists.js';
import { getFieldsOfCampaign } from '../../core/lists/store/lists.js';
import { endUnbegun } from '../../core/outreach/create.js';
import { noteOnTimeline } from '../../core/outreach/lead-ending.js';
import { releaseHold } from '../../core/outreach/lead-holds.js';
import { assertCanRetry, findLastReply, restartLead, resumeLead } from '../../core/outreach/restart-lead.js';
import { admitNow } from '../../core/outreach/senders.js';
import { corrected } from '../../core/outreach/settle.js';
import { findLead, type Lead, saveLead } from '../../core/outreach/store/leads.js';
import type { Tx } from '../../core/store/store.js';
import { route } from '../http/route.js';
import { letStepEnd, pauseBody } from '../jobs/control.js';
import { type LeadCall, locateLead, NO_SUCH_LEAD, oneLead, showLead } from './lead-routes.js';
import { assertCanRunAgain, assertOpen } from './routes.js';

/** One who has not begun has only a row in the list. */
type Target = { campaign: Job; job?: Job } & (
  | { lead: Lead; listed?: never }
  | { lead?: never; listed: ListedLead }
);

/** Runs `work` with the lead's job and its campaign locked, in the order that the worker takes them. */
export async function changeLead<Result>(
  call: LeadCall,
  work: (tx: Tx, target: Target) => Promise<Result>,
): Promise<Result> {
  const seen = await locateLead(call);
  return call.store.transact(async (tx) => {
    if (seen.lead?.jobId) await lockJob(tx, seen.lead.jobId);
    const campaign = await lockJob(tx, seen.campaign.id);
    const lead = await findLead(tx.db, { campaignId: campaign.id, personId: seen.personId });
    if (lead)
      return work(tx, { campaign, lead, job: lead.jobId ? await lockJob(tx, lead.jobId) : undefined });
    if (seen.listed) return work(tx, { campaign, listed: seen.listed });
    throw NO_SUCH_LEAD;
  });
}

const correction = z.string().trim().min(1).max(2000);

export const leadControlRoutes = [
  route({
    ...oneLead,
    method: 'POST',
    path: '/campaigns/:id/leads/:person/pause',
    name: 'pauseLead',
    needs: 'write_with_approval',
    summary: 'Pause one lead, until you resume it or until a time, even if it has not started',
    description:
      'After this returns, no new request for the lead reaches LinkedIn. A reply still ends the lead.',
    body: pauseBody,
    async handle(call) {
      const jobId = await changeLead(call, async (tx, { campaign, job: own, lead, listed }) => {
        assertOpen(campaign);
        const job = listed ? await admitNow(tx, campaign, listed) : own;
        if (!job || lead?.endedAt)
          throw new AndanteError(
            'conflict',
            `The lead has already ended: its status is ${lead?.status}.`,
            'There is nothing to pause.',
          );
        const until = call.body.until ? await futureTimeFor(tx, job, 'until', call.body.until) : null;
        if (call.keyScope !== 'write') assertEndsNoPauseSooner(job, until);
        await setJobStatus(tx, job, 'paused', pausedUntil(until));
        tx.announce({ type: 'lead_progress', campaignId: campaign.id });
        return job.id;
      });
      await letStepEnd(call.store, jobId);
      return showLead(call);
    },
  }),
  route({
    ...oneLead,
    method: 'POST',
    path: '/campaigns/:id/leads/:person/resume',
    name: 'resumeLead',
    summary: 'Resume a paused, stopped or skipped lead, or one that has replied, from its current step',
    description: 'A campaign that has completed runs again for it. Their next reply stops the lead again.',
    body: z.strictObject({
      afterReply: z.boolean().default(false).describe('Required to resume someone who has replied.'),
    }),
    async handle(call) {
      await changeLead(call, async (tx, { campaign, lead, listed }) => {
        assertCanRunAgain(campaign);
        if (lead) return resumeLead(tx, campaign, lead, call.body);
        assertOpen(campaign);
        if (!(await findLastReply(tx, listed.personId))) return;
        const { id: jobId } = await admitNow(tx, campaign, listed);
        await resumeLead(tx, campaign, (await findLead(tx.db, { jobId })) as Lead, call.body);
      });
      return showLead(call);
    },
  }),
  route({
    ...oneLead,
    method: 'POST',
    path: '/campaigns/:id/leads/:person/stop',
    name: 'stopLead',
    needs: 'write_with_approval',
    summary: 'Stop one lead, even if it has not started',
    async handle(call) {
      await changeLead(call, async (tx, { campaign, job, listed }) => {
        assertOpen(campaign);
        if (listed) await endUnbegun(tx, campaign, listed, { status: 'stopped', reason: 'stopped_by_owner' });
        if (!job) return;
        await cancelJob(tx, job);
      });
      return showLead(call);
    },
  }),
  route({
    ...oneLead,
    method: 'POST',
    path: '/campaigns/:id/leads/:person/retry',
    name: 'retryLead',
    summary:
      'Retry a held, failed, stopped or skipped lead from its current step, optionally with corrected values',
    description: 'A campaign that has completed runs again for it.',
    body: z
      .strictObject({
        firstName: correction,
        lastName: correction,
        company: correction,
        title: correction,
        fields: z
          .record(z.string().max(100), correction)
          .describe('Any other variable, such as a column of the list.'),
      })
      .partial(),
    async handle(call) {
      await changeLead(call, async (tx, { campaign, job, lead }) => {
        assertCanRunAgain(campaign);
        if (!lead) {
          assertOpen(campaign);
          throw new AndanteError(
            'conflict',
            'The lead has not started.',
            'It starts when a sender has room.',
          );
        }
        if (lead.endedAt && !['failed', 'stopped', 'skipped'].includes(lead.status))
          throw new AndanteError(
            'conflict',
            `The lead is ${lead.status}.`,
            'Only a held, failed, stopped or skipped lead can be retried. Resume one that has replied.',
          );
        lead.facts = corrected(await getFieldsOfCampaign(tx.db, campaign.id), lead.facts, call.body);
        await assertCanRetry(tx, campaign, lead);
        await releaseHold(tx, lead);
        if (lead.endedAt) await restartLead(tx, campaign, lead);
        else if (job) tx.announce({ type: 'lead', jobId: job.id });
        noteOnTimeline(tx, lead, { what: 'retried' });
        await saveLead(tx, lead);
        tx.announce({ type: 'lead_progress', campaignId: campaign.id });
      });
      return showLead(call);
    },
  }),
];
