import { z } from 'zod';
import { timestamp } from '../schemas.js';
import { positionSchema } from './person.js';

const heldJobSchema = positionSchema
  .pick({ title: true, companyName: true, companyId: true, start: true })
  .meta({ title: 'HeldJob' });

/** A job that a person has or had. */
export type HeldJob = z.infer<typeof heldJobSchema>;

export interface JobChange {
  before: HeldJob;
  after: HeldJob;
}

export const jobChangeSchema = z.object({
  before: heldJobSchema,
  after: heldJobSchema,
  noticedAt: timestamp.describe('When Andante noticed the change. `after.start` is when the new job began.'),
});

export function describeJob({ title, companyName }: HeldJob): string {
  return [title, companyName && `at ${companyName}`].filter(Boolean).join(' ');
}

export function describeJobChange({ before, after }: JobChange): string {
  return `Was ${describeJob(before)}, and is now ${describeJob(after)}.`;
}
