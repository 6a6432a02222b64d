import { z } from 'zod';

const sourceSchema = z.enum(['neither', 'list', 'linkedin']);
export type Source = z.infer<typeof sourceSchema>;

export const trustSchema = z.union([
  sourceSchema,
  z.strictObject({ name: sourceSchema.optional(), job: sourceSchema.optional() }),
]);
export type Trust = z.infer<typeof trustSchema>;

/** On which a list and a profile can disagree. The job is the company and the title. */
export type Subject = keyof Exclude<Trust, Source>;

export function sourceFor(subject: Subject, trust: Trust): Source {
  return typeof trust === 'string' ? trust : (trust[subject] ?? 'neither');
}
