import { z } from 'zod';
import { durationMs } from '../../duration.js';
import { aboutPersonSchema, profileSchema } from '../../people/person.js';
import type { LeadReason, LeadStatus } from '../outreach.js';
import type { Step } from '../sequence.js';

export type AskStep = Extract<Step, { type: 'ask' }>;

/** What an `ask` step has asked about one lead. It is kept with the lead, so that no new workflow, job or sender asks it again. */
export interface AskedQuestion {
  askedAt: string;
  /** Missing while the question is open. One that has timed out and holds its lead is still open. */
  outcome?: 'answered' | 'timed_out' | 'skipped';
  /** Tells a repeat of the answer from another answer. */
  answerDigest?: string;
}

/** By step id. */
export type Questions = Record<string, AskedQuestion>;

export const questionSchema = z
  .object({
    campaignId: z.string(),
    stepId: z.string(),
    name: z.string().describe("The step's."),
    askedAt: z.iso.datetime(),
    timesOutAt: z.iso.datetime(),
    isHeld: z.boolean().describe('It has timed out, and holds its lead until it is answered.'),
    leadId: z.string(),
    externalId: z.string().nullable(),
    person: aboutPersonSchema,
    profile: profileSchema.nullable(),
    fields: z.record(z.string(), z.string()),
    lacks: z.array(z.string()).describe('The fields that later steps use, and that the lead does not have.'),
  })
  .meta({ title: 'Question' });
export type Question = z.infer<typeof questionSchema>;

interface AskedLead {
  status: LeadStatus;
  reason: LeadReason | null;
  stepId: string | null;
  questions: Questions;
  resumedAt: Date | null;
}

/** The time that a lead spent stopped is not held against its question. */
export function timesOutAt(
  { resumedAt }: AskedLead,
  { askedAt }: AskedQuestion,
  { timeout }: AskStep,
): number {
  return Math.max(Date.parse(askedAt), resumedAt?.getTime() ?? 0) + durationMs(timeout);
}

export function isHeldForAnswer({ status, reason }: AskedLead): boolean {
  return status === 'held' && reason === 'no_answer';
}

/** Lets the lead leave the step, and ends a hold for that question. The caller must save the lead. */
export function closeQuestion(lead: AskedLead, stepId: string, how: Omit<AskedQuestion, 'askedAt'>): void {
  const question = lead.questions[stepId];
  if (question) lead.questions = { ...lead.questions, [stepId]: { ...question, ...how } };
  if (isHeldForAnswer(lead) && lead.stepId === stepId)
    Object.assign(lead, { status: 'active', reason: null, message: null });
}
