import { z } from 'zod';

const leftOutSchema = z.object({
  reason: z.enum([
    'limit',
    'anonymous',
    'not_shown',
    'not_read',
    'already_listed',
    'removed',
    'no_match',
    'do_not_contact',
    'unreadable',
    'stopped_early',
    'older_posts',
  ]),
  count: z.number().nullable().describe('Null if it is not known.'),
  message: z.string(),
});

/** People whom a result lacks although nothing went wrong. Unlike what is `missing`, they leave it complete. */
export type LeftOut = z.infer<typeof leftOutSchema>;

export const leftOutList = z.array(leftOutSchema).describe('Who was left out on purpose, and why.');

const MESSAGES = {
  anonymous: 'LinkedIn shows # only as "LinkedIn Member", without a name or a profile.',
  not_shown: 'LinkedIn counts # more than it shows, such as hidden profiles.',
  not_read: 'Since its settings changed, it has # more to read. Raise its limit of profiles to go on.',
  already_listed: 'It skipped # who were already in the list, or were erased.',
  removed: 'It skipped # whom a user had removed from the list.',
  no_match: 'It skipped # who do not match the rules.',
  do_not_contact: 'It did not read the profiles of # on the do-not-contact list.',
  unreadable: 'It skipped # whose profile is hidden or could not be read, and so could not be judged.',
  older_posts: "It skipped # of the author's posts, which are not new.",
};

const number = (count: number): string => count.toLocaleString('en');

/** Nothing for a count of none. */
export function leftOutIfAny(count: number, reason: keyof typeof MESSAGES): LeftOut[] {
  return count > 0 ? [{ reason, count, message: MESSAGES[reason].replace('#', number(count)) }] : [];
}

/** `limit` is such as "100 people". `rest` is null if there are more, and nothing tells how many. */
export function leftOutByLimit(limit: string, rest: number | null): LeftOut[] {
  if (rest !== null && rest <= 0) return [];
  const more = rest === null ? 'There may be more.' : `About ${number(rest)} more were not collected.`;
  return [{ reason: 'limit', count: rest, message: `It stopped at its limit of ${limit}. ${more}` }];
}

/** `rest` is null if nothing tells how many were not looked at. */
export function leftOutByEarlyStop(rest: number | null): LeftOut {
  return {
    reason: 'stopped_early',
    count: rest,
    message: 'It stopped early, because its last pages had nobody new and an earlier run had read the rest.',
  };
}

/** Of any job's result. */
export function leftOutIn(result: unknown): LeftOut[] {
  return (result as { leftOut?: LeftOut[] } | null | undefined)?.leftOut ?? [];
}
