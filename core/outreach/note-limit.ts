import { type Account, updateAccount } from '../accounts/store/accounts.js';
import type { ActionOptions } from '../actions/action.js';
import type { Action } from '../actions/store/actions.js';
import { inputOf } from '../jobs/inputs.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import type { OutreachSettings } from './outreach.js';
import { placesOf, variantsOf } from './sequence.js';

/** LinkedIn does not say when it gives an account more notes, and each refused try may count against the account. */
export const NOTE_LIMIT_MS = 7 * DAY;

type Choice = NonNullable<ActionOptions['onNoteLimit']>;

async function chosenFor(
  db: Db,
  { campaignId }: Job,
  { stepId, options }: Action,
): Promise<Choice | undefined> {
  if (!campaignId) return options.onNoteLimit;
  const { steps } = inputOf(await getJob(db, campaignId), 'outreach');
  const step = placesOf(steps).get(stepId ?? '')?.step;
  return step?.type === 'invite' ? step.onNoteLimit : undefined;
}

/** What an invitation does when no notes are left, by its step as that is now. An approved note is never dropped. */
export async function onNoteLimitOf(db: Db, job: Job, action: Action): Promise<Choice> {
  const choice = (await chosenFor(db, job, action)) ?? 'hold';
  return choice === 'send_without_note' && action.options.settledText ? 'hold' : choice;
}

/** Lets the invitations that wait for a note go on. The caller must hold the account's lock. */
export function endNoteLimit(tx: Tx, account: Account): void {
  if (!account.rests.note) return;
  updateAccount(tx, account, { rests: JSON.stringify({ ...account.rests, note: undefined }) });
  tx.announce({ type: 'note_allowance', accountId: account.id });
}

/** What a preview says if a sender without Premium would send notes. */
export function noteLimitWarning(
  settings: OutreachSettings,
  senders: readonly Account[],
): string | undefined {
  const free = senders.filter(({ premium }) => !premium).map(({ name }) => name);
  const choices = [...placesOf(settings.steps).values()].flatMap(({ step }) =>
    step.type === 'invite' && variantsOf(step).length > 0 ? step.onNoteLimit : [],
  );
  if (free.length === 0 || choices.length === 0) return undefined;
  const result =
    settings.approval || choices.includes('hold')
      ? 'leads wait for new notes, and the forecast does not include that wait'
      : 'invitations go without their note';
  return `LinkedIn gives an account without Premium (${free.join(', ')}) only a few invitation notes a month. When they run out, ${result}. To avoid that, remove the note or use Premium.`;
}
