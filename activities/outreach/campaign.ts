import { workingSenders } from '../../core/accounts/holds.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import type { ChildJob } from '../../core/jobs/job.js';
import { setJobStatus } from '../../core/jobs/status.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import { type Hold, isBrief } from '../../core/jobs/waiting.js';
import type { Labeller } from '../../core/labels/labeller.js';
import { listLeads } from '../../core/lists/store/lists.js';
import { type Brake, brakeForAcceptance, brakeForRefusals } from '../../core/outreach/brakes.js';
import { watchSupply } from '../../core/outreach/out-of-leads.js';
import type { FunnelSummary } from '../../core/outreach/outreach.js';
import { getOutreach, getSenders, getSupply } from '../../core/outreach/store/campaigns.js';
import { countByStatus, summarizeFunnels } from '../../core/outreach/store/funnel.js';
import { findOpenLeads, type OpenLead } from '../../core/outreach/store/leads.js';
import { updateEta } from '../../core/progress/eta.js';
import { saveClaims } from '../../core/queue/store/claims.js';
import type { Locked } from '../jobs/lock.js';
import type { AdmissionStop } from './admission.js';
import { takeFromList } from './admission.js';
import type { CampaignContext } from './campaign-context.js';
import { moveStrandedLeads, takePastTheBlocked } from './out-of-turn.js';
import { claimReads, waitWhilePaced } from './sender-room.js';

const UNDER_WAY: Hold = { reason: 'leads', until: null };

async function openCampaign({ tx, job }: Locked): Promise<CampaignContext> {
  return { tx, job, outreach: await getOutreach(tx.db, job.id), settings: inputOf(job, 'outreach') };
}

/** What a campaign's workflow goes by. */
export interface CampaignState {
  /** Why it must pause itself. No lead was admitted then. */
  brake: Brake['reason'] | null;
  /** Admitted, and not yet known to run. */
  unstarted: ChildJob[];
  /** There is room, and more of the list to look through. */
  hasMoreToLookAt: boolean;
  openLeads: number;
  /** Its list is still being filled, or the owner keeps it open. */
  expectsMore: boolean;
  /** Null while it only looks through its list. */
  summary: FunnelSummary | null;
}

/** A brake holds only a campaign that has more to send. */
async function brakeOn(
  { tx, job, outreach }: CampaignContext,
  open: readonly OpenLead[],
  listSize: number,
): Promise<Brake | undefined> {
  const hasMoreToAdmit = outreach.admitted < listSize;
  if (job.status !== 'running' || !(hasMoreToAdmit || open.length > 0)) return undefined;
  const wouldInviteMore = hasMoreToAdmit || open.some(({ atGate }) => atGate);
  const forAcceptance = wouldInviteMore ? await brakeForAcceptance(tx, job, outreach.judgedFrom) : undefined;
  return forAcceptance ?? brakeForRefusals(tx, job);
}

/** What the campaign as a whole waits for: the first to end of its leads' long waits, unless one of them is at work. */
function waitOf(open: readonly OpenLead[], now: number): Hold {
  const atGate = open.filter((lead) => lead.atGate);
  const holds = (atGate.length > 0 ? atGate : open).map(({ status, waiting }): Hold => {
    const until = waiting?.until ? Date.parse(waiting.until) : null;
    if (status === 'paused' && (until ?? Infinity) > now) return { reason: 'leads_paused', until };
    return !waiting || isBrief(waiting) || waiting.reason === 'paused' || (until !== null && until <= now)
      ? UNDER_WAY
      : { reason: waiting.reason, until };
  });
  return holds.includes(UNDER_WAY)
    ? UNDER_WAY
    : (holds.sort((first, second) => (first.until ?? Infinity) - (second.until ?? Infinity))[0] ?? UNDER_WAY);
}

async function showProgress(
  context: CampaignContext,
  open: readonly OpenLead[],
  stop: AdmissionStop,
  { listSize, expectsMore }: { listSize: number; expectsMore: boolean },
): Promise<void> {
  const { tx, job, outreach } = context;
  const now = tx.now.getTime();
  const known = job.done + open.length;
  updateJob(tx, job, { total: stop === 'list_ended' ? known : Math.max(listSize, known) });
  const idle: Hold = expectsMore ? { reason: 'no_leads', until: null } : UNDER_WAY;
  function hold(): Hold {
    if (stop === 'more_to_look_at') return { reason: 'leads', until: now };
    if (stop === 'no_room' && outreach.senderIds.length === 0) return { reason: 'no_sender', until: null };
    return open.length > 0 ? waitOf(open, now) : idle;
  }
  const waitBefore = job.waiting;
  await storeWait(tx, job, stop === 'paced' ? await waitWhilePaced(context, open, hold()) : hold());
  await updateEta(tx, job, waitBefore);
}

/** Takes leads from the list as far as their senders have room. */
export async function admitLeads(
  locked: Locked,
  _input: object,
  labeller: Labeller,
): Promise<Done<CampaignState>> {
  const context = await openCampaign(locked);
  const { tx, job, outreach, settings } = context;
  const { size, isGrowing } = await getSupply(tx.db, outreach);
  const expectsMore = isGrowing || settings.keepOpen;
  let open = await findOpenLeads(tx.db, job.id);
  const brake = await brakeOn(context, open, size);
  let stop: AdmissionStop = 'no_room';
  if (job.status === 'running' && !brake) {
    const senders = workingSenders(await getSenders(tx.db, outreach));
    if (senders.length < outreach.senderIds.length) {
      await moveStrandedLeads(context, senders, open);
      open = await findOpenLeads(tx.db, job.id);
    }
    stop = await takeFromList(context, senders, open);
    if (
      (stop === 'no_room' || stop === 'paced') &&
      (await takePastTheBlocked(context, senders, await findOpenLeads(tx.db, job.id), size))
    )
      stop = 'more_to_look_at';
    open = await findOpenLeads(tx.db, job.id);
    await claimReads(context, senders, open, stop === 'list_ended' ? 0 : size - outreach.admitted);
    await showProgress(context, open, stop, { listSize: size, expectsMore });
    await watchSupply(context, open, { hasListEnded: stop === 'list_ended', expectsMore });
  } else {
    await saveClaims(tx, job.id, new Map());
  }
  const unstarted = open
    .filter(({ started }) => !started)
    .map(({ jobId, workflowId, accountId }) => ({ jobId, workflowId, accountId }));
  return done({
    brake: brake?.reason ?? null,
    unstarted: await labeller.ofChildren(tx.db, unstarted),
    hasMoreToLookAt: stop === 'more_to_look_at',
    openLeads: open.length,
    expectsMore: stop !== 'list_ended' || expectsMore,
    summary:
      stop === 'more_to_look_at' ? null : ((await summarizeFunnels(tx.db, [job.id])).get(job.id) ?? null),
  });
}

export async function brakeCampaign(locked: Locked): Promise<Done<void>> {
  const context = await openCampaign(locked);
  const { tx, job, outreach } = context;
  const { size } = await getSupply(tx.db, outreach);
  const brake = await brakeOn(context, await findOpenLeads(tx.db, job.id), size);
  if (brake) await setJobStatus(tx, job, 'paused', brake);
  return DONE;
}

/** Stale if a lead has been added or retried meanwhile. */
export async function finishCampaign(locked: Locked): Promise<StepResult<void>> {
  const { tx, job, outreach, settings } = await openCampaign(locked);
  const { rows: added } = await listLeads(tx.db, outreach.listId, {
    cursor: outreach.admittedThrough,
    limit: 1,
  });
  if (settings.keepOpen || added.length > 0 || (await findOpenLeads(tx.db, job.id)).length > 0) return STALE;
  await endJob(tx, job, { status: 'completed', result: await countByStatus(tx.db, job.id) });
  return DONE;
}
