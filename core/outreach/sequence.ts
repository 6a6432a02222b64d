import { z } from 'zod';
import { durationMs, durationSchema } from '../duration.js';
import { pickWeighted, seededRandom } from '../random.js';
import { foldText, nameKey } from '../text.js';
import type { Values } from '../wording/values.js';

const template = z.string().max(20_000).regex(/\S/, 'Expected some text');

const variantsSchema = z
  .array(
    z.strictObject({
      name: z.string().min(1).max(50).optional().describe('A, B and so on, unless set.'),
      weight: z.number().min(0).max(1000).default(1),
      text: template,
    }),
  )
  .min(1)
  .max(10)
  .refine((variants) => variants.some(({ weight }) => weight > 0), 'Some variant needs a weight')
  .describe('In place of the one text. Each lead gets one, by weight, and always the same.');

const conditionSchema = z.union([
  z.enum(['accepted', 'connected']),
  z
    .strictObject({
      field: z.string().max(200),
      equals: z.string().max(500).optional(),
      contains: z.string().max(500).optional(),
    })
    .describe('With neither test, the field must have a value.'),
]);

const simpleSteps = [
  z.strictObject({ type: z.literal('visit') }),
  z.strictObject({ type: z.literal('follow') }),
  z.strictObject({ type: z.literal('like') }).describe("Likes the lead's latest post, if they have one."),
  z
    .strictObject({
      type: z.literal('invite'),
      note: template.optional(),
      variants: variantsSchema.optional(),
      onNoteLimit: z.enum(['hold', 'send_without_note']).default('send_without_note'),
    })
    .refine(({ note, variants }) => !(note && variants), 'Give `note` or `variants`, not both'),
  z
    .strictObject({
      type: z.literal('message'),
      text: template.optional(),
      variants: variantsSchema.optional(),
    })
    .refine(({ text, variants }) => !text !== !variants, 'Give either `text` or `variants`'),
  z.strictObject({
    type: z.literal('wait'),
    duration: durationSchema,
    jitter: z.number().min(0).max(1).default(0.2).describe('The wait is up to this share longer.'),
  }),
  z.strictObject({ type: z.literal('withdraw') }),
  z
    .strictObject({ type: z.literal('webhook'), name: z.string().min(1).max(100).default('step') })
    .describe('Emits `lead_reached_step`.'),
  z.strictObject({ type: z.literal('end') }),
] as const;

interface Branch {
  type: 'branch';
  if: z.infer<typeof conditionSchema>;
  within?: string;
  onTrue: Step[];
  onFalse: Step[];
}
export type Step = z.infer<(typeof simpleSteps)[number]> | Branch;

/** A step as it is given, before defaults are filled in. */
export type GivenStep =
  | z.input<(typeof simpleSteps)[number]>
  | (Omit<Branch, 'onTrue' | 'onFalse'> & { onTrue?: GivenStep[]; onFalse?: GivenStep[] });

const DEEPEST = 4;
const MOST_STEPS = 100;

function stepsAt(depth: number): z.ZodType<Step[], GivenStep[]> {
  const nested = depth < DEEPEST ? stepsAt(depth + 1).default([]) : undefined;
  const branch =
    nested &&
    z
      .strictObject({
        type: z.literal('branch'),
        if: conditionSchema,
        within: durationSchema.optional().describe('For `accepted`: how long to wait for it.'),
        onTrue: nested,
        onFalse: nested,
      })
      .refine(
        (step) => (step.if === 'accepted') === (step.within !== undefined),
        '`within` goes with `"if": "accepted"`, and only with it',
      );
  return z
    .array(
      (branch
        ? z.discriminatedUnion('type', [...simpleSteps, branch])
        : z.discriminatedUnion('type', simpleSteps)
      ).meta({ title: depth === 0 ? 'Step' : `StepAtDepth${depth}` }),
    )
    .max(MOST_STEPS);
}

export const stepsSchema = stepsAt(0).refine(
  (steps) => steps.length > 0 && placesOf(steps).size <= MOST_STEPS,
  `Expected 1 to ${MOST_STEPS} steps in all`,
);

/** A step where it stands. Its id is its position, such as `2` or `2.true.1`; null is the end. */
export interface Place {
  id: string;
  step: Step;
  next: string | null;
  /** For a branch: where a lead goes if the test fails. `next` is for when it holds. */
  otherwise: string | null;
}

export const FIRST_STEP = '1';

/** In an order in which every step comes before those that can follow it. */
export function placesOf(
  steps: readonly Step[],
  prefix = '',
  after: string | null = null,
  places = new Map<string, Place>(),
): Map<string, Place> {
  for (const [index, step] of steps.entries()) {
    const id = `${prefix}${index + 1}`;
    const following = index + 1 < steps.length ? `${prefix}${index + 2}` : after;
    if (step.type !== 'branch') {
      places.set(id, { id, step, next: step.type === 'end' ? null : following, otherwise: null });
      continue;
    }
    places.set(id, {
      id,
      step,
      next: step.onTrue.length > 0 ? `${id}.true.1` : following,
      otherwise: step.onFalse.length > 0 ? `${id}.false.1` : following,
    });
    placesOf(step.onTrue, `${id}.true.`, following, places);
    placesOf(step.onFalse, `${id}.false.`, following, places);
  }
  return places;
}

export function hasStep(steps: readonly Step[], type: Step['type']): boolean {
  return [...placesOf(steps).values()].some(({ step }) => step.type === type);
}

/** A message needs the connection, and so do the waits just before it, which then count from the acceptance. */
export function needsAcceptance(places: ReadonlyMap<string, Place>, { step, next }: Place): boolean {
  const following = places.get(next ?? '');
  return (
    step.type === 'message' ||
    (step.type === 'wait' && following !== undefined && needsAcceptance(places, following))
  );
}

export interface Variant {
  name: string | null;
  weight: number;
  text: string;
}

export function variantsOf(step: Step): Variant[] {
  if (step.type !== 'invite' && step.type !== 'message') return [];
  const text = step.type === 'invite' ? step.note : step.text;
  return (
    step.variants?.map((variant, index) => ({
      ...variant,
      name: variant.name ?? String.fromCharCode(65 + index),
    })) ?? (text ? [{ name: null, weight: 1, text }] : [])
  );
}

/** Drawn from the lead's row in its list, so a preview shows the variant that will be sent. */
export function variantFor({ id, step }: Place, leadKey: string): Variant | undefined {
  const variants = variantsOf(step);
  return variants.length > 0 ? pickWeighted(variants, seededRandom(`${leadKey} ${id}`)) : undefined;
}

export function waitMs({ duration, jitter }: Extract<Step, { type: 'wait' }>, seed: string): number {
  return Math.ceil(durationMs(duration) * (1 + jitter * seededRandom(seed)()));
}

export function fieldHolds(
  { field, equals, contains = '' }: Exclude<Branch['if'], string>,
  values: Values,
): boolean {
  const { text = '', given = '' } = values.get(nameKey(field)) ?? {};
  if (equals === undefined && contains === '') return text !== '';
  return [text || given, given]
    .map(foldText)
    .some((value) =>
      equals === undefined ? value.includes(foldText(contains)) : value === foldText(equals.trim()),
    );
}
