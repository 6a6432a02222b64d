import { z } from 'zod';
import { LONGEST_TEXT, longestNote } from '../actions/action.js';
import { durationMs, durationSchema } from '../duration.js';
import { AndanteError, forPrograms } from '../errors.js';
import type { Funnel } from '../jobs/job.js';
import { campaignPaceSchema } from '../pacing/pace.js';
import { describeDuration } from '../time.js';
import { trustSchema } from '../wording/trust.js';
import { isKnownVariable } from '../wording/variables.js';
import { OUTREACH_DEFAULTS } from './defaults.js';
import { expectedFieldsOf } from './expected-fields.js';
import {
  placesOf,
  positionsOf,
  type Step,
  stepsSchema,
  stepTypeSchema,
  storedStepsSchema,
  variantsOf,
} from './sequence.js';
import { faultIn, fixedLength } from './texts/template-faults.js';

const days = z.number().min(0).max(3650);

export const outreachSettingsSchema = z.strictObject({
  steps: stepsSchema,
  withdrawAfter: durationSchema
    .default(OUTREACH_DEFAULTS.withdrawAfter)
    .describe(
      'An invitation that is still pending after this long is withdrawn, and its lead ends as `not_accepted`.',
    ),
  approval: z
    .union([z.boolean(), z.literal('all')])
    .default(OUTREACH_DEFAULTS.approval)
    .describe(
      'With `true`, each text waits for approval. With `all`, so does every action that has no text.',
    ),
  exclusive: z.boolean().default(true).describe('Skips anyone who is currently in another campaign.'),
  cooldownDays: days
    .default(OUTREACH_DEFAULTS.cooldownDays)
    .describe('Skips anyone who was approached within this many days.'),
  forgetRepliesAfterDays: days
    .min(30)
    .nullable()
    .default(null)
    .describe(
      'Ignores replies that are older than this many days. By default, anyone who has ever written to one of your accounts is skipped.',
    ),
  acceptanceFloor: z
    .strictObject({
      rate: z
        .number()
        .min(0)
        .max(1)
        .default(0.1)
        .describe(
          'The campaign pauses itself if its acceptance rate falls below this. 0 turns the check off.',
        ),
      after: durationSchema.default('7d').describe('Only invitations that are at least this old count.'),
      minInvitations: z
        .int()
        .min(1)
        .max(100_000)
        .default(50)
        .describe('The check starts once this many invitations count.'),
    })
    .prefault({}),
  maxPerCompany: z
    .int()
    .min(1)
    .max(100_000)
    .nullable()
    .default(OUTREACH_DEFAULTS.maxPerCompany)
    .describe('The maximum number of people that the campaign approaches at one company.'),
  stopCompanyOnReply: z
    .boolean()
    .default(OUTREACH_DEFAULTS.stopCompanyOnReply)
    .describe("A lead's reply also stops the campaign's other leads at their company."),
  maxInMailCredits: z
    .int()
    .min(0)
    .max(100_000)
    .default(OUTREACH_DEFAULTS.maxInMailCredits)
    .describe(
      'The maximum number of InMail credits that the campaign spends across all senders. With 0, it sends only free InMails.',
    ),
  keepOpen: z.boolean().default(false).describe('Waits for more leads when the list runs out.'),
  trust: trustSchema
    .default(OUTREACH_DEFAULTS.trust)
    .describe(
      'Which source to trust when the list and the profile differ. With `neither`, the lead is held.',
    ),
  pace: campaignPaceSchema.prefault({}),
});

/** A campaign as it is stored. */
export const outreachInputSchema = outreachSettingsSchema.extend({
  steps: storedStepsSchema,
  /** Their ids are given to no other step, and the funnel keeps their results. */
  removedSteps: z.array(z.object({ id: z.string(), type: stepTypeSchema, digest: z.string().optional() })),
});
export type OutreachSettings = z.infer<typeof outreachInputSchema>;

export const LEAD_STATUSES = [
  'active',
  'held',
  'paused',
  'completed',
  'replied',
  'not_accepted',
  'stopped',
  'skipped',
  'failed',
] as const;
export type LeadStatus = (typeof LEAD_STATUSES)[number];

export const LEAD_REASONS = {
  do_not_contact: 'They or their company are on the do-not-contact list.',
  not_interested: 'They are marked as not interested.',
  meeting: 'Their outcome is set to "meeting".',
  has_replied: 'They have written to you before.',
  owner_wrote: 'The owner wrote to them by hand.',
  duplicate: 'They are in this campaign under another profile URL.',
  in_other_campaign: 'They are in another campaign.',
  recently_contacted: 'They were approached too recently.',
  company_limit: 'The campaign has reached its limit of leads at their company.',
  colleague_replied: 'Someone else at their company has replied.',
  own_account: 'They are one of the senders.',
  profile_hidden: 'Their profile is hidden or no longer exists.',
  email_required: 'LinkedIn asks for their email address before it accepts an invitation.',
  not_connected: 'They are not a connection, and no invitation is pending.',
  needs_credit: 'An InMail to them is not free, and the campaign has reached its limit of credits.',
  no_inmail: 'LinkedIn does not let the sender send them an InMail.',
  rejected: 'The owner rejected or cancelled the action.',
  stopped_by_owner: 'The owner stopped this lead.',
  stopped_by_answer: 'The answer to an ask step stopped this lead.',
  no_answer: 'Its question was not answered in time.',
  sender_deleted: 'Their sender was deleted after it had approached them.',
  away: 'They have sent an away message. Retry the lead to continue sooner.',
  reacted: 'They have reacted to a message. Check the reaction, and retry the lead to continue.',
  wrote_in_group:
    'They have written in a group conversation. Read it in the inbox, and then retry or stop the lead.',
  campaign_ended: 'The campaign was ended.',
  action_failed: 'An action failed.',
  missing_value: 'A value that the text needs is missing.',
  too_long: 'The text is too long.',
  placeholder: 'The text would go out with a placeholder in it.',
  mentions_erased: 'The step, or a value that it uses, mentioned someone who has since been erased.',
  name_mismatch: 'The name in the list does not match the profile.',
  company_mismatch: 'The company in the list does not match the profile.',
} as const;
export type LeadReason = keyof typeof LEAD_REASONS;

/** These hold a lead for something that its person did, whichever step it is on. */
export const PERSON_HOLDS = ['away', 'reacted', 'wrote_in_group'] as const;
export type PersonHold = (typeof PERSON_HOLDS)[number];

export function isPersonHold(reason: string | null | undefined): reason is PersonHold {
  return PERSON_HOLDS.some((hold) => hold === reason);
}

export const timelineEntrySchema = z.object({
  at: z.string().describe('When it happened. For an action, this is when it reached LinkedIn.'),
  what: z.string().describe('The event and its outcome in one text.'),
  stepId: z.string().optional(),
  actionId: z.string().optional(),
});
export type TimelineEntry = z.infer<typeof timelineEntrySchema>;

export function longestFor({ type }: Step, sender: { premium: boolean }): number {
  return type === 'invite' ? longestNote(sender) : LONGEST_TEXT[type === 'inmail' ? type : 'send'];
}

function errorsOfStep(
  step: Step,
  { settings, list, senders }: SequenceInUse,
  expectedFields: readonly string[] = [],
): (string | undefined | false)[] {
  const fields = [...list.fields, ...expectedFields];
  const { withdrawAfter } = settings;
  if (step.type === 'branch') {
    return [
      typeof step.if === 'object' &&
        !isKnownVariable(step.if.field, fields) &&
        `The list has no field "${step.if.field}"`,
      durationMs(step.within ?? '') > durationMs(withdrawAfter) &&
        `The branch waits longer than the invitation, which is withdrawn after ${describeDuration(durationMs(withdrawAfter))}`,
    ];
  }
  const longest = Math.min(...senders.map((sender) => longestFor(step, sender)));
  const errorsOf = (what: string, text: string, most: number): (string | undefined | false)[] => [
    faultIn(text, fields),
    step.type !== 'message' &&
      fixedLength(text) > most &&
      `The ${what} has over ${most} characters for every lead`,
  ];
  return [
    (step.type === 'message' || step.type === 'inmail') && !step.text && !step.variants && 'It has no text',
    ...variantsOf(step).flatMap(({ text }) =>
      errorsOf(step.type === 'invite' ? 'note' : 'text', text, longest),
    ),
    ...(step.type === 'inmail' && step.subject
      ? errorsOf('subject', step.subject, LONGEST_TEXT.subject)
      : []),
  ];
}

/** Such as `2.true.1` to `steps.1.onTrue.0`. */
const pathOf = (position: string): string =>
  `steps.${position.replace(/\d+/g, (place) => String(Number(place) - 1))}`
    .replaceAll('true', 'onTrue')
    .replaceAll('false', 'onFalse');

/** A campaign's settings, with the fields of its list and its senders. */
export interface SequenceInUse {
  settings: OutreachSettings;
  list: { fields: readonly string[]; takesAnyField?: boolean };
  senders: readonly { premium: boolean }[];
}

/**
 * Rejects a sequence that cannot work for any lead of its list. An error that a step already had `before` an edit does not stand in
 * the way of that edit, and the step goes on holding its leads.
 */
export function checkSequence(sequence: SequenceInUse, before?: SequenceInUse): void {
  const oldPlaces = placesOf(before?.settings.steps ?? []);
  const expected = expectedFieldsOf(sequence);
  const expectedBefore = before && expectedFieldsOf(before);
  for (const { position, step } of positionsOf(sequence.settings.steps)) {
    const oldStep = oldPlaces.get(step.id)?.step;
    const known = before && oldStep ? errorsOfStep(oldStep, before, expectedBefore?.get(step.id)) : [];
    const error = errorsOfStep(step, sequence, expected.get(step.id)).find(
      (one) => one && !known.includes(one),
    );
    if (error)
      throw new AndanteError(
        'invalid_request',
        `Step ${position}: ${error}.`,
        forPrograms('Fix the step. POST /api/campaigns/preview shows the result for each lead.'),
      ).at(pathOf(position), `${error}.`);
  }
}

export interface LeadEnding {
  status: Exclude<LeadStatus, 'active' | 'held' | 'paused'>;
  reason?: LeadReason;
  message?: string;
}

/** Of the leads taken from the list so far. */
export interface FunnelSummary {
  taken: number;
  held: number;
  skipped: number;
  funnel: Funnel;
}
