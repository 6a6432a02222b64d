import { randomUUID } from 'node:crypto';
import { workingSenders } from '../accounts/holds.js';
import { type Account, pinAccounts } from '../accounts/store/accounts.js';
import { AndanteError } from '../errors.js';
import { cancelJob } from '../jobs/ending.js';
import { inputOf } from '../jobs/inputs.js';
import { hasEnded } from '../jobs/job.js';
import type { Job } from '../jobs/store/jobs.js';
import { lockJob, updateJob } from '../jobs/store/jobs.js';
import type { LeadFacts } from '../lists/lead.js';
import type { ListedLead } from '../lists/store/lists.js';
import type { Tx } from '../store/store.js';
import { admit, createLeadJob } from './create.js';
import { endLead, noteOnTimeline } from './lead-ending.js';
import { mayChangeSender } from './lead-state.js';
import { placesOf } from './sequence.js';
import { STEP_KINDS } from './step-kinds.js';
import { getOutreach, getSenders, type Outreach, updateOutreach } from './store/campaigns.js';
import { findTies } from './store/contacts.js';
import { findLead, findOpenLeads, type Lead, saveLead } from './store/leads.js';

export const HAS_NO_SENDER = new AndanteError(
  'conflict',
  'The campaign has no sender, because its last one was deleted.',
  'Edit it, and choose a sender.',
).at('senders', 'Choose a sender.');

/** What a lead has with one sender and not with the next. If it has gone past an invitation or a branch by that, it takes them anew. */
export function withNewSender(campaign: Job, lead: Lead, accountId: string): Lead {
  const steps = [...placesOf(inputOf(campaign, 'outreach').steps).values()];
  const again = steps.filter(({ id, step }) => id in lead.passed && STEP_KINDS[step.type].dependsOnSender);
  const passed = Object.entries(lead.passed).filter(([id]) => !again.some((place) => place.id === id));
  return {
    ...lead,
    accountId,
    stepId: again[0]?.id ?? lead.stepId,
    passed: Object.fromEntries(passed),
    profileRead: false,
    invitation: null,
    invitedAt: null,
    invitationFoundAt: null,
    actionId: null,
  };
}

/** Gives a lead that nobody has approached to another sender, as a new job. The caller must hold the locks of its job and its campaign. */
export async function moveToSender(tx: Tx, campaign: Job, job: Job, accountId: string): Promise<void> {
  const lead = await findLead(tx.db, { jobId: job.id });
  if (!lead) return;
  const [jobId, isPaused] = [randomUUID(), job.status === 'paused'];
  await createLeadJob(tx, campaign, jobId, accountId);
  if (isPaused)
    updateJob(tx, await lockJob(tx, jobId), { status: 'paused', waiting: JSON.stringify(job.waiting) });
  noteOnTimeline(tx, lead, { what: 'moved to another sender' });
  await saveLead(tx, {
    ...withNewSender(campaign, lead, accountId),
    jobId,
    started: false,
    atGate: !isPaused,
    status: isPaused ? 'paused' : 'active',
    reason: null,
    message: null,
  });
  await cancelJob(tx, job);
  tx.announce({ type: 'lead_progress', campaignId: campaign.id });
}

/** Removes a sender from a campaign, whose lock the caller must hold. The leads that it has not approached go to the others if there are any, and the rest end. */
export async function releaseLeadsOf(
  tx: Tx,
  campaign: Job,
  accountId: string,
  others: readonly Account[],
): Promise<void> {
  const takers = workingSenders(others);
  const own = (await findOpenLeads(tx.db, campaign.id)).filter((open) => open.accountId === accountId);
  for (const [index, { jobId }] of own.entries()) {
    const [job, lead] = [await lockJob(tx, jobId), await findLead(tx.db, { jobId })];
    const taker = takers[index % takers.length];
    if (taker && lead && mayChangeSender(lead) && !hasEnded(campaign))
      await moveToSender(tx, campaign, job, taker.id);
    else if (lead) await endLead(tx, campaign, lead, { status: 'stopped', reason: 'sender_deleted' });
  }
}

/** The sender that the user chose for a lead, if the campaign has it. */
export function chosenSenderOf({ details }: LeadFacts, senderIds: readonly string[]): string | undefined {
  return senderIds.find((id) => id === details.senderId);
}

/** For a lead that gets its sender out of turn: the chosen one, or one that knows them, or else the one with the fewest leads. */
export async function chooseSender(
  tx: Tx,
  campaignId: string,
  { personId, facts }: Pick<Lead, 'personId' | 'facts'>,
): Promise<string> {
  const outreach = await getOutreach(tx.db, campaignId);
  if (outreach.senderIds.length === 0) throw HAS_NO_SENDER;
  const chosen = chosenSenderOf(facts, outreach.senderIds);
  if (chosen) return chosen;
  const tie = (await findTies(tx.db, outreach.senderIds, [personId])).get(personId);
  if (tie) return tie.accountId;
  const open = await findOpenLeads(tx.db, campaignId);
  const load = (id: string): number => open.filter(({ accountId }) => accountId === id).length;
  return workingSenders(await getSenders(tx.db, outreach))
    .map(({ id }) => id)
    .reduce((best, id) => (load(id) < load(best) ? id : best));
}

/** Takes a row from the list out of turn, and returns the new lead's job. */
export async function admitNow(tx: Tx, campaign: Job, row: ListedLead): Promise<Job> {
  return lockJob(tx, await admit(tx, campaign, row, await chooseSender(tx, campaign.id, row)));
}

/** The jobs of the leads that must move if a campaign is left with these senders. */
export async function findLeadsToMove(
  tx: Tx,
  campaignId: string,
  senders: readonly Account[],
): Promise<string[]> {
  return (await findOpenLeads(tx.db, campaignId))
    .filter((lead) => mayChangeSender(lead) && !senders.some(({ id }) => id === lead.accountId))
    .map(({ jobId }) => jobId);
}

/** A sender that is removed approaches nobody new, and finishes the leads that it has approached: only it has their thread. */
export async function changeSenders(
  tx: Tx,
  campaign: Job,
  outreach: Outreach,
  senders: readonly Account[],
): Promise<void> {
  const senderIds = senders.map(({ id }) => id);
  if (senderIds.join() === outreach.senderIds.join()) return;
  await pinAccounts(tx, senderIds);
  const formerSenderIds = [...outreach.formerSenderIds, ...outreach.senderIds].filter(
    (id) => !senderIds.includes(id),
  );
  await updateOutreach(tx, outreach, { senderIds, formerSenderIds });
  updateJob(tx, campaign, { accountId: senderIds[0] });
  for (const jobId of await findLeadsToMove(tx, campaign.id, senders)) {
    const [job, lead] = [await lockJob(tx, jobId), await findLead(tx.db, { jobId })];
    if (lead) await moveToSender(tx, campaign, job, await chooseSender(tx, campaign.id, lead));
  }
}
