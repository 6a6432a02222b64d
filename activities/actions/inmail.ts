import { type SentAs, wayOfInMail } from '../../core/actions/inmail.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { maySpendCredit, noteSentAs } from '../../core/outreach/credits.js';
import { optional } from '../../linkedin/strategies.js';
import { type Attempt, type Outcome, recipientOf } from './handler.js';
import { onAction } from './write-rule.js';

const NO_INMAIL = new AndanteError(
  'no_inmail',
  'The account cannot send them an InMail. It has no credits left, or they do not accept InMail.',
  "Check the account's credits on LinkedIn, or invite them.",
);

function needsCredit({ cautious }: Attempt): AndanteError {
  return new AndanteError(
    'needs_credit',
    `LinkedIn does not say that this InMail is free, and ${cautious ? 'the campaign may spend no more credits' : 'the call allows no credit'}.`,
    cautious
      ? forPrograms(
          'Raise `maxInMailCredits`, and resume the lead.',
          'Edit the campaign to allow more InMail credits, and retry the lead.',
        )
      : forPrograms('Send it with `"maxCredits": 1`, or invite them.', 'Invite them instead.'),
  );
}

const skipped =
  (error: AndanteError): Outcome =>
  async () => ({ status: 'skipped', error: error.toProblem() });

export interface InMailWay {
  sentAs: SentAs;
  threadId: string | null;
  isInMail: boolean;
}

/** Asks LinkedIn how the InMail would go, and what it would cost. The credit is asked for again when the intent is committed. */
export async function askHowToSend(attempt: Attempt): Promise<InMailWay | Outcome> {
  const options = await optional(attempt.linkedin.composeOptions(recipientOf(attempt).memberId), [
    'not_accessible',
  ]);
  const sentAs = options && wayOfInMail(options);
  if (!sentAs) return skipped(NO_INMAIL);
  const isAllowed =
    sentAs !== 'paid_inmail' ||
    (await onAction(attempt, ({ tx, job, action }) => maySpendCredit(tx, job, action)));
  if (!isAllowed) return skipped(needsCredit(attempt));
  return { sentAs, threadId: options.threadId, isInMail: options.type === 'PREMIUM_INMAIL' };
}

/** A restored database finds an InMail of which it has no record. That may have cost a credit, so it counts as one. */
export function countingItsCredit(found: Outcome): Outcome {
  return async (context) => {
    const { tx, job, action } = context;
    if (!action.sentAs)
      await noteSentAs(
        tx,
        job,
        action,
        (await maySpendCredit(tx, job, action)) ? 'paid_inmail' : 'free_inmail',
      );
    return found(context);
  };
}
