import { getAccount } from '../accounts/store/accounts.js';
import type { Draft } from '../actions/action.js';
import { type Action, findApprovedActions } from '../actions/store/actions.js';
import { inputOf } from '../jobs/inputs.js';
import { hasEnded } from '../jobs/job.js';
import { getJob, type Job, lockJob } from '../jobs/store/jobs.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { draftFrom, editOf, isLeftBehind } from './lead-actions.js';
import { findObstacleOf } from './obstacles.js';
import type { OutreachSettings } from './outreach.js';
import { placesOf } from './sequence.js';
import { findLead, saveLead } from './store/leads.js';
import { writingTo } from './texts/lead-text.js';
import { type ApproversWords, withRewrite } from './texts/rewrites.js';

/**
 * Whether a campaign would no longer draft this action as it is, or not at all. It locks the campaign, so that no edit comes between
 * this answer and the approval. The caller must hold the lock of the action's job.
 */
export async function isOutdated(tx: Tx, { campaignId }: Job, action: Action): Promise<boolean> {
  if (!campaignId) return false;
  const campaign = await lockJob(tx, campaignId);
  const settings = inputOf(campaign, 'outreach');
  const lead = await findLead(tx.db, { jobId: action.jobId });
  if (lead?.actionId !== action.id || isLeftBehind(lead, action)) return true;
  if (hasEnded(campaign) || (await findObstacleOf(tx, campaign, lead))) return true;
  const account = await getAccount(tx.db, action.accountId);
  return (await editOf({ tx, account, settings, lead }, action)) !== undefined;
}

/** Keeps an approver's edit with the action's lead. The caller must hold the locks that `isOutdated` needs and takes. */
export async function keepRewrite(
  tx: Tx,
  { campaignId }: Job,
  action: Action,
  words: ApproversWords,
): Promise<void> {
  if (!campaignId || Object.keys(words).length === 0) return;
  const settings = inputOf(await getJob(tx.db, campaignId), 'outreach');
  const lead = await findLead(tx.db, { jobId: action.jobId });
  const place = placesOf(settings.steps).get(action.stepId ?? '');
  if (!lead || !place) return;
  const writing = await writingTo({ tx, settings, lead, account: await getAccount(tx.db, action.accountId) });
  await saveLead(tx, { ...lead, rewrites: withRewrite(lead.rewrites, writing, place, words) });
}

/** An approved action, and the draft that an edit would make in its place. */
export interface ChangedApproval {
  actionId: string;
  draft: Draft;
}

/** The approved texts that have not left, and that an edit changes. One that was outdated before it is not the edit's to keep. */
export async function findChangedApprovals(
  db: Db,
  campaignId: string,
  [before, after]: [OutreachSettings, OutreachSettings],
): Promise<ChangedApproval[]> {
  const places = placesOf(after.steps);
  const changed: ChangedApproval[] = [];
  for (const action of await findApprovedActions(db, campaignId)) {
    const place = places.get(action.stepId ?? '');
    const lead = await findLead(db, { jobId: action.jobId });
    if (!place || !lead) continue;
    const context = { tx: { db }, lead, account: await getAccount(db, action.accountId) };
    const wording = await editOf({ ...context, settings: after }, action);
    if (wording && !(await editOf({ ...context, settings: before }, action)))
      changed.push({ actionId: action.id, draft: draftFrom(place, wording) });
  }
  return changed;
}
