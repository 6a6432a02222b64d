import type { SentAs } from '../actions/inmail.js';
import { type Action, updateAction } from '../actions/store/actions.js';
import { inputOf } from '../jobs/inputs.js';
import { type Job, lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { getOutreach, updateOutreach } from './store/campaigns.js';

// An InMail holds one credit from the commit of its intent. Only a clear refusal gives that back, so one in doubt counts as spent.

/** Locks the campaign, so the answer holds until the transaction ends. */
export async function maySpendCredit(tx: Tx, { campaignId }: Job, action: Action): Promise<boolean> {
  if (!campaignId) return Boolean(action.options.inmail?.maxCredits);
  const { maxInMailCredits } = inputOf(await lockJob(tx, campaignId), 'outreach');
  const { creditsSpent } = await getOutreach(tx.db, campaignId);
  return creditsSpent - Number(action.sentAs === 'paid_inmail') < maxInMailCredits;
}

/** Notes how an InMail goes, and takes its credit from the campaign or gives it back. */
export async function noteSentAs(
  tx: Tx,
  { campaignId }: Job,
  action: Action,
  sentAs: SentAs | null,
): Promise<void> {
  if (sentAs === action.sentAs) return;
  const credits = Number(sentAs === 'paid_inmail') - Number(action.sentAs === 'paid_inmail');
  await updateAction(tx, action, { sentAs });
  if (!campaignId || credits === 0) return;
  await lockJob(tx, campaignId);
  const outreach = await getOutreach(tx.db, campaignId);
  await updateOutreach(tx, outreach, { creditsSpent: outreach.creditsSpent + credits });
}
