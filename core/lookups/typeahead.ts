import { z } from 'zod';
import { nameKey } from '../text.js';

export const NAME_TYPES = ['company', 'place', 'school', 'industry'] as const;
export type NameType = (typeof NAME_TYPES)[number];

export const matchSchema = z.object({
  id: z.string(),
  name: z.string(),
  detail: z.string().nullable().describe('A detail that distinguishes it from others with the same name.'),
});
export type Match = z.infer<typeof matchSchema>;

export const takenSchema = matchSchema.extend({ filter: z.string(), asked: z.string() });

/** The match that stood in for a name in a filter. */
export type Taken = z.infer<typeof takenSchema>;

export const takenList = z
  .array(takenSchema)
  .describe('The match that Andante used for each name or page URL in a filter.');

/** LinkedIn ranks by popularity, so the very name that was asked for may not come first. */
export function bestOf(matches: readonly Match[], asked: string): Match | undefined {
  return matches.find(({ name }) => nameKey(name) === nameKey(asked)) ?? matches[0];
}
