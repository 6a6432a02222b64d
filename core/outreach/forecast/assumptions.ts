import { z } from 'zod';
import type { OutreachSettings } from '../outreach.js';
import { hasStep } from '../sequence.js';

export const assumptionsSchema = z.strictObject({
  acceptanceRate: z.number().min(0).max(1).default(0.3),
  daysToAccept: z.int().min(0).max(60).default(3),
  replyRate: z
    .number()
    .min(0)
    .max(1)
    .default(0.15)
    .describe('The share of leads who reply after each message.'),
  freeInMailRate: z
    .number()
    .min(0)
    .max(1)
    .default(0.2)
    .describe('The share of strangers to whom an InMail is free.'),
});
export type Assumptions = z.infer<typeof assumptionsSchema>;

export const DEFAULT_ASSUMPTIONS = assumptionsSchema.parse({});

const percent = (share: number): string => `${Math.round(share * 100)}%`;

/** A sequence that has no way to reach a stranger is taken to be meant for connections. */
export function assumedConnectedShare({ steps }: OutreachSettings, knownShare: number): number {
  return hasStep(steps, 'invite') || hasStep(steps, 'inmail') ? knownShare : 1;
}

export function describeAssumptions(
  { acceptanceRate, daysToAccept, replyRate, freeInMailRate }: Assumptions,
  { steps, maxInMailCredits }: OutreachSettings,
  hasOtherWork: boolean,
): string[] {
  const credits = maxInMailCredits > 0 ? `at most ${maxInMailCredits} of your credits` : 'no credit';
  const inMail = `An InMail is free to ${percent(freeInMailRate)} of strangers. The others need a credit, and the campaign spends ${credits}.`;
  return [
    `${percent(acceptanceRate)} of invitations are accepted, after ${daysToAccept} days, and ${percent(replyRate)} of messages get a reply.`,
    'Each lead costs one profile read, and each sender keeps its current pace, including warm-up and days off.',
    hasOtherWork
      ? 'Other running campaigns take an equal share of the budgets until they are done. Follow-ups go before first approaches, and crawls get the reads that are left.'
      : 'No other campaign uses these senders.',
    'A paused sender stays paused. Nothing else is paused, held or kept waiting for approval, no session expires, and LinkedIn sets no limit of its own.',
    'Texts use what is stored now. A profile that has not been read yet may supply a missing value, hold its lead because the name or company differs, or show that no invitation is needed.',
    ...(hasStep(steps, 'inmail') ? [inMail] : []),
    ...(hasStep(steps, 'ask')
      ? [
          'Every question is answered at once, and no answer stops its lead. A value that will come from an answer is shown as ⟨name⟩.',
        ]
      : []),
  ];
}
