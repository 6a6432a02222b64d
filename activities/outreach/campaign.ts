import { durationMs } from '../../core/duration.js';
import type { ChildJob } from '../../core/jobs/job.js';
import { setJobStatus } from '../../core/jobs/status.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { type Hold, isBrief } from '../../core/jobs/waiting.js';
import { assumptionsSchema, forecast } from '../../core/outreach/forecast.js';
import type { OutreachSettings } from '../../core/outreach/outreach.js';
import { hasStep } from '../../core/outreach/sequence.js';
import { getOutreach, getSenders, getSupply, updateOutreach } from '../../core/outreach/store/campaigns.js';
import { countByStatus } from '../../core/outreach/store/funnel.js';
import { countAcceptance, findOpenLeads, type OpenLead } from '../../core/outreach/store/leads.js';
import { readSenderLoad } from '../../core/outreach/store/sender-load.js';
import { HOUR } from '../../core/time.js';
import type { Locked, Next, Planner } from '../engine/task.js';
import { admitLeads, type CampaignContext } from './admission.js';

const UNDER_WAY: Hold = { reason: 'leads', until: null };

async function openCampaign({ tx, job }: Locked): Promise<CampaignContext> {
  return { tx, job, outreach: await getOutreach(tx.db, job.id), settings: job.input as OutreachSettings };
}

/** Many unanswered invitations are what LinkedIn restricts accounts for. */
async function brakeIfUnwelcome({ tx, job, outreach, settings }: CampaignContext): Promise<void> {
  const { rate, after, minInvitations } = settings.acceptanceFloor;
  const { invited, accepted } = await countAcceptance(tx.db, job.id, {
    from: outreach.judgedFrom,
    to: new Date(tx.now.getTime() - durationMs(after)),
  });
  if (invited < minInvitations || accepted >= rate * invited) return;
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  const message = `Paused itself: ${accepted} of ${invited} invitations (${percent(accepted / invited)}) were accepted, under the floor of ${percent(rate)}. Change the list or the note, then resume`;
  await setJobStatus(tx, job, 'paused', { reason: 'low_acceptance', until: null, message });
}

/** What the campaign as a whole waits for: the first to end of its leads' long waits, unless one of them is at work. */
function waitOf(open: readonly OpenLead[], now: number): Hold {
  const atGate = open.filter((lead) => lead.atGate);
  const holds = (atGate.length > 0 ? atGate : open).map(({ waiting }): Hold => {
    const until = waiting?.until ? Date.parse(waiting.until) : null;
    return !waiting || isBrief(waiting) || waiting.reason === 'paused' || (until !== null && until <= now)
      ? UNDER_WAY
      : { reason: waiting.reason, until };
  });
  return holds.includes(UNDER_WAY)
    ? UNDER_WAY
    : (holds.sort((first, second) => (first.until ?? Infinity) - (second.until ?? Infinity))[0] ?? UNDER_WAY);
}

/** A campaign makes no request itself. It admits leads as there is room, and ends after the last. */
export const outreachPlanner: Planner<never> = {
  async next(locked: Locked): Promise<Next<never>> {
    const context = await openCampaign(locked);
    const { tx, job, outreach, settings } = context;
    const { size, isGrowing } = await getSupply(tx.db, outreach);
    let open = await findOpenLeads(tx.db, job.id);
    if (job.status === 'running' && (outreach.admitted < size || open.some(({ atGate }) => atGate)))
      await brakeIfUnwelcome(context);
    if (job.status !== 'running') return UNDER_WAY;

    const admittedBefore = outreach.admitted;
    const stop = await admitLeads(context, open);
    if (outreach.admitted > admittedBefore) open = await findOpenLeads(tx.db, job.id);
    const total = stop === 'list_ended' ? job.done + open.length : Math.max(size, job.done + open.length);
    if (total !== job.total) await updateJob(tx, job, { total });
    if (stop === 'more_to_look_at') return { reason: 'leads', until: tx.now.getTime() };
    if (open.length > 0) return waitOf(open, tx.now.getTime());
    if (isGrowing || settings.keepOpen) return { reason: 'no_leads', until: null };
    return { status: 'completed', result: await countByStatus(tx.db, job.id) };
  },

  async children({ tx, job }: Locked): Promise<ChildJob[]> {
    return (await findOpenLeads(tx.db, job.id))
      .filter(({ started }) => !started)
      .map(({ jobId, workflowId, accountId }) => ({ jobId, workflowId, accountId, tenantId: job.tenantId }));
  },

  async estimate(locked: Locked): Promise<number | null> {
    const { tx, job, outreach, settings } = await openCampaign(locked);
    const now = tx.now.getTime();
    if (outreach.forecastAt && now - outreach.forecastAt.getTime() < HOUR && Number(job.eta) > now)
      return Number(job.eta);
    await updateOutreach(tx, outreach, { forecastAt: tx.now });
    const open = await findOpenLeads(tx.db, job.id);
    const senders = [];
    for (const sender of await getSenders(tx.db, outreach))
      senders.push(await readSenderLoad(tx.db, sender, now, job.id));
    const leads = job.total - job.done - open.filter(({ atGate }) => !atGate).length;
    const { finishAt } = forecast({
      settings,
      senders,
      now,
      leads,
      connectedShare: hasStep(settings.steps, 'invite') ? 0 : 1,
      assumptions: assumptionsSchema.parse({}),
    });
    return finishAt === null
      ? null
      : Math.max(Date.parse(finishAt), ...open.map(({ waiting }) => Date.parse(waiting?.until ?? finishAt)));
  },
};
