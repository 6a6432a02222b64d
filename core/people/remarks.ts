import { z } from 'zod';
import { timestamp } from '../schemas.js';
import { givenVersion, versionFrom } from '../version.js';

// What a team says about a person: tags, a note and an outcome. Only the outcome affects what campaigns send.

export const OUTCOMES = ['interested', 'meeting', 'not_interested'] as const;

export const MOST_TAGS = 50;

export const remarksSchema = z.object({
  tags: z.array(z.string()),
  note: z.string().nullable(),
  outcome: z.enum(OUTCOMES).nullable(),
  outcomeAt: timestamp.nullable().describe('When the outcome was last changed.'),
});
export type Remarks = z.infer<typeof remarksSchema>;

export const versionOfRemarks = ({ tags, note, outcome }: Remarks): string =>
  versionFrom(tags, note, outcome);

export const REMARK_COLUMNS = ['tags', 'note', 'outcome', 'outcomeAt'] as const;

export const noRemarks = (): Remarks => ({ tags: [], note: null, outcome: null, outcomeAt: null });

const tagSchema = z
  .string()
  .trim()
  .min(1)
  .max(50)
  .regex(/^[^,\p{Cc}]*$/u, 'Expected one tag, without a comma or a line break');
const tagsSchema = z.array(tagSchema).max(MOST_TAGS);

export const remarksChangeSchema = z
  .strictObject({
    version: givenVersion,
    tags: tagsSchema.describe('Replaces all their tags.'),
    addTags: tagsSchema.describe('Adds these tags and keeps all others.'),
    removeTags: z.array(z.string().max(200)).max(1000),
    note: z.string().trim().max(10_000).nullable(),
    outcome: z
      .enum(OUTCOMES)
      .nullable()
      .describe(
        '`not_interested` stops their leads and keeps them out of campaigns until a `write` key clears it. `meeting` stops them in the campaigns that exist now.',
      ),
  })
  .partial();
export type RemarksChange = z.infer<typeof remarksChangeSchema>;

export const remarksQuery = {
  tag: z.string().trim().max(200).optional().describe('Only people with this tag, in any case.'),
  outcome: z
    .enum([...OUTCOMES, 'none'])
    .optional()
    .describe('Only people with this outcome.'),
};
export type RemarksQuery = z.infer<z.ZodObject<typeof remarksQuery>>;

/** "VIP" and "vip" are one tag. */
export const tagKey = (tag: string): string => tag.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();

const distinct = (tags: readonly string[]): string[] =>
  tags.filter((tag, at) => tags.findIndex((other) => tagKey(other) === tagKey(tag)) === at);

/** A tag that others have keeps their spelling. */
export function changedRemarks(
  before: Remarks,
  {
    tags = before.tags,
    addTags = [],
    removeTags = [],
    note = before.note,
    outcome = before.outcome,
  }: RemarksChange,
  othersTags: readonly string[],
  now: Date,
): Remarks {
  const spellings = new Map(othersTags.map((tag) => [tagKey(tag), tag]));
  const removed = new Set(removeTags.map(tagKey));
  return {
    tags: distinct([...tags, ...addTags])
      .filter((tag) => !removed.has(tagKey(tag)))
      .map((tag) => spellings.get(tagKey(tag)) ?? tag),
    note: note || null,
    outcome,
    outcomeAt: outcome && (outcome === before.outcome ? before.outcomeAt : now),
  };
}

/** A no stands until it is cleared, and an outcome on the person's other row does not clear it. */
function prevailing(first: Remarks, second: Remarks): Remarks {
  const refusal = [first, second].find(({ outcome }) => outcome === 'not_interested');
  const isSecondLater = (second.outcomeAt?.getTime() ?? 0) > (first.outcomeAt?.getTime() ?? 0);
  return refusal ?? (isSecondLater ? second : first);
}

/** Of two rows that are one person: all tags, both notes, and a no or else the later outcome. */
export function mergedRemarks(first: Remarks, second: Remarks): Remarks {
  const { outcome, outcomeAt } = prevailing(first, second);
  return {
    tags: distinct([...first.tags, ...second.tags]),
    note: [...new Set([first.note, second.note])].filter(Boolean).join('\n\n') || null,
    outcome,
    outcomeAt,
  };
}
