import { z } from 'zod';

const missingSchema = z.object({
  reason: z.enum([
    'withheld',
    'cut_short',
    'unreadable',
    'ceiling',
    'other_place',
    'failed',
    'unavailable',
    'incomplete',
    'cancelled',
  ]),
  message: z.string(),
});

/** One way in which a result falls short of what was asked. */
export type Missing = z.infer<typeof missingSchema>;

export const missingList = z
  .array(missingSchema)
  .describe('What is missing from this result, and why. Empty if it is complete.');

/** The part of a job's result that says whether it is whole. */
export function completeness(missing: Missing[]): { status: 'complete' | 'partial'; missing: Missing[] } {
  return { status: missing.length > 0 ? 'partial' : 'complete', missing };
}

/** Nothing for a count of none. The message gets the count in the place of `#`. */
export function missingIfAny(
  count: number | undefined,
  reason: Missing['reason'],
  message: string,
): Missing[] {
  return count ? [{ reason, message: message.replace('#', count.toLocaleString('en')) }] : [];
}

/** Of any job's result, also one that was stored before results said so. */
export function missingIn(result: unknown): Missing[] {
  return (result as { missing?: Missing[] } | null | undefined)?.missing ?? [];
}

/** A job that was cancelled has no result to say that it fell short. */
export function missingOfJob({
  status,
  done,
  total,
  result,
}: {
  status: string;
  done: number;
  total: number;
  result: unknown;
}): Missing[] {
  if (status !== 'cancelled') return missingIn(result);
  const place = [done, ...(total > done ? [total] : [])].map((count) => count.toLocaleString('en'));
  return [{ reason: 'cancelled', message: `It was cancelled at ${place.join(' of ')}.` }];
}
