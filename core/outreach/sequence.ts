import { z } from 'zod';
import { attachmentIdsSchema } from '../attachments/attachment.js';
import { durationMs, durationSchema } from '../duration.js';
import { pickWeighted, seededRandom } from '../random.js';
import { foldText, nameKey } from '../text.js';
import type { Values } from '../wording/values.js';

const template = z.string().max(20_000).regex(/\S/, 'Expected some text');

const stepId = z.string().max(60).nullish();

const variantsSchema = z
  .array(
    z.strictObject({
      name: z.string().min(1).max(50).optional().describe('The default names are A, B and so on.'),
      weight: z.number().min(0).max(1000).default(1),
      text: template,
    }),
  )
  .min(1)
  .max(10)
  .refine(
    (variants) => variants.some(({ weight }) => weight > 0),
    'At least one variant needs a weight above 0',
  )
  .describe('Texts to compare, instead of a single one. Each lead is assigned one by weight, and keeps it.');

const conditionSchema = z.union([
  z.enum(['accepted', 'connected']),
  z
    .strictObject({
      field: z.string().max(200),
      equals: z.string().max(500).optional(),
      contains: z.string().max(500).optional(),
    })
    .describe('Without `equals` or `contains`, it tests whether the field has a value.'),
]);

const simpleSteps = [
  z.strictObject({ id: stepId, type: z.literal('visit') }),
  z.strictObject({ id: stepId, type: z.literal('follow') }),
  z
    .strictObject({ id: stepId, type: z.literal('like') })
    .describe("Likes the lead's latest post, if they have one."),
  z
    .strictObject({
      id: stepId,
      type: z.literal('invite'),
      note: template.optional(),
      variants: variantsSchema.optional(),
      onNoteLimit: z
        .enum(['hold', 'send_without_note'])
        .default('hold')
        .describe(
          'What to do when the account has no invitation notes left. An approved note is never dropped.',
        ),
    })
    .refine(({ note, variants }) => !(note && variants), 'Give `note` or `variants`, not both'),
  z
    .strictObject({
      id: stepId,
      type: z.literal('message'),
      text: template.optional(),
      variants: variantsSchema.optional(),
      attachments: attachmentIdsSchema.optional(),
    })
    .refine(({ text, variants }) => !(text && variants), 'Give either `text` or `variants`'),
  z
    .strictObject({
      id: stepId,
      type: z.literal('inmail'),
      subject: template.optional(),
      text: template.optional(),
      variants: variantsSchema.optional(),
      optional: z
        .boolean()
        .default(false)
        .describe('If the InMail cannot be sent, the lead continues with the next step.'),
    })
    .refine(({ text, variants }) => !(text && variants), 'Give either `text` or `variants`')
    .describe(
      "Sends an InMail, which needs no connection. It is free to an open profile, and otherwise uses one of the campaign's `maxInMailCredits`.",
    ),
  z.strictObject({
    id: stepId,
    type: z.literal('wait'),
    duration: durationSchema,
    jitter: z
      .number()
      .min(0)
      .max(1)
      .default(0.2)
      .describe('Lengthens each wait at random by up to this fraction.'),
  }),
  z.strictObject({ id: stepId, type: z.literal('withdraw') }),
  z
    .strictObject({
      id: stepId,
      type: z.literal('webhook'),
      name: z.string().min(1).max(100).default('step'),
    })
    .describe('Emits `lead_reached_step`.'),
  z
    .strictObject({
      id: stepId,
      type: z.literal('ask'),
      name: z.string().min(1).max(100).default('question'),
      timeout: durationSchema
        .refine((timeout) => durationMs(timeout) > 0, 'Expected a timeout that is longer than 0')
        .default('1d'),
      onTimeout: z.enum(['hold', 'continue', 'stop']).default('hold'),
    })
    .describe('Emits `lead_asked`, and waits for an answer that sets fields or stops the lead.'),
  z.strictObject({ id: stepId, type: z.literal('end') }),
] as const;

type SimpleStep = z.infer<(typeof simpleSteps)[number]>;

interface Branch {
  id?: string | null;
  type: 'branch';
  if: z.infer<typeof conditionSchema>;
  within?: string;
}

/** A step as it is given, before defaults are filled in. */
export type GivenStep =
  z.input<(typeof simpleSteps)[number]> | (Branch & { onTrue?: GivenStep[]; onFalse?: GivenStep[] });

/** A step of a request, which may have no id yet. */
export type NewStep = SimpleStep | (Branch & { onTrue: NewStep[]; onFalse: NewStep[] });

/** A step of a campaign. */
export type Step = (SimpleStep | (Branch & { onTrue: Step[]; onFalse: Step[] })) & { id: string };

export const stepTypeSchema = z.enum([...simpleSteps.map(({ shape }) => shape.type.value), 'branch']);

const DEEPEST = 4;
const MOST_STEPS = 100;
/** Every text is parsed when a campaign is saved, on the thread that serves all tenants. */
const MOST_CHARACTERS = 200_000;

function stepsAt(depth: number): z.ZodType<NewStep[], GivenStep[]> {
  const nested = depth < DEEPEST ? stepsAt(depth + 1).default([]) : undefined;
  const branch =
    nested &&
    z
      .strictObject({
        id: stepId,
        type: z.literal('branch'),
        if: conditionSchema,
        within: durationSchema.optional().describe('With `accepted`, how long to wait for the acceptance.'),
        onTrue: nested,
        onFalse: nested,
      })
      .refine(
        (step) => (step.if === 'accepted') === (step.within !== undefined),
        '`within` is required with `"if": "accepted"`, and is not allowed with other conditions',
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

export const stepsSchema = stepsAt(0)
  .refine(
    (steps) => steps.length > 0 && positionsOf(steps).length <= MOST_STEPS,
    `Expected 1 to ${MOST_STEPS} steps in all`,
  )
  .refine(
    (steps) => lengthOfTexts(steps) <= MOST_CHARACTERS,
    `Expected at most ${MOST_CHARACTERS.toLocaleString('en')} characters in all texts together`,
  );

function lengthOfTexts(steps: readonly NewStep[]): number {
  const texts = positionsOf(steps).flatMap(({ step }) => [
    ...variantsOf(step).map(({ text }) => text),
    step.type === 'inmail' ? step.subject : '',
  ]);
  return texts.join('').length;
}

export const storedStepsSchema = stepsSchema.pipe(
  z.custom<Step[]>(
    (steps) => positionsOf(steps as NewStep[]).every(({ step }) => step.id),
    'Every step needs an id',
  ),
);

/** Each step with its position, such as `2` or `2.true.1`. Every step comes before those that can follow it. */
export function positionsOf(steps: readonly Step[], prefix?: string): { position: string; step: Step }[];
export function positionsOf(
  steps: readonly NewStep[],
  prefix?: string,
): { position: string; step: NewStep }[];
export function positionsOf(steps: readonly NewStep[], prefix = ''): { position: string; step: NewStep }[] {
  return steps.flatMap((step, index) => {
    const position = `${prefix}${index + 1}`;
    const arms =
      step.type === 'branch'
        ? [
            ...positionsOf(step.onTrue, `${position}.true.`),
            ...positionsOf(step.onFalse, `${position}.false.`),
          ]
        : [];
    return [{ position, step }, ...arms];
  });
}

export function withIds(
  steps: readonly NewStep[],
  idOf: (step: NewStep, position: string) => string,
  prefix = '',
): Step[] {
  return steps.map((step, index) => {
    const position = `${prefix}${index + 1}`;
    const id = idOf(step, position);
    if (step.type !== 'branch') return { ...step, id };
    const arm = (own: NewStep[], name: string): Step[] => withIds(own, idOf, `${position}.${name}.`);
    return { ...step, id, onTrue: arm(step.onTrue, 'true'), onFalse: arm(step.onFalse, 'false') };
  });
}

/** In a new campaign each step's id is its position, whatever id it came with. */
export const numbered = (steps: readonly NewStep[]): Step[] => withIds(steps, (_step, position) => position);

/** A step where it stands. The others are named by their ids, and null is the end. */
export interface Place {
  id: string;
  position: string;
  step: Step;
  next: string | null;
  /** For a branch: where a lead goes if the test fails. `next` is for when it holds. */
  otherwise: string | null;
  /** For a branch: where its two ways meet again. */
  after: string | null;
}

export type Places = ReadonlyMap<string, Place>;

/** The steps that a lead has had, by id. False only for a branch whose test failed. */
export type Passed = Record<string, boolean>;

export const firstStepOf = (steps: readonly Step[]): string | null => steps[0]?.id ?? null;

/** By id, in an order in which every step comes before those that can follow it. */
export function placesOf(
  steps: readonly Step[],
  prefix = '',
  end: string | null = null,
  places = new Map<string, Place>(),
): Places {
  for (const [index, step] of steps.entries()) {
    const position = `${prefix}${index + 1}`;
    const { id } = step;
    const after = steps[index + 1]?.id ?? end;
    if (step.type !== 'branch') {
      places.set(id, {
        id,
        position,
        step,
        after,
        next: step.type === 'end' ? null : after,
        otherwise: null,
      });
      continue;
    }
    const next = firstStepOf(step.onTrue) ?? after;
    const otherwise = firstStepOf(step.onFalse) ?? after;
    places.set(id, { id, position, step, after, next, otherwise });
    placesOf(step.onTrue, `${position}.true.`, after, places);
    placesOf(step.onFalse, `${position}.false.`, after, places);
  }
  return places;
}

/** The steps that a lead can still get. `holds` tells the way at a branch, where that is known. */
export function stepsAhead(
  places: Places,
  { stepId, passed }: { stepId: string | null; passed: Passed },
  holds: (step: Step) => boolean | undefined = (): undefined => undefined,
): Place[] {
  const reachable = new Set([stepId]);
  return [...places.values()].filter(({ id, step, next, otherwise }) => {
    if (!reachable.has(id)) return false;
    const way = passed[id] ?? holds(step);
    if (way !== false) reachable.add(next);
    if (way !== true) reachable.add(otherwise);
    return !(id in passed);
  });
}

export function hasStep(steps: readonly Step[], type: Step['type']): boolean {
  return positionsOf(steps).some(({ step }) => step.type === type);
}

/** A message needs the connection, and so do the waits just before it, which then count from the acceptance. */
export function needsAcceptance(places: Places, { step, next }: Place): boolean {
  const following = places.get(next ?? '');
  return (
    step.type === 'message' ||
    (step.type === 'wait' && following !== undefined && needsAcceptance(places, following))
  );
}

export const isMessage = ({ type }: Step): boolean => type === 'message' || type === 'inmail';

export interface Variant {
  name: string | null;
  weight: number;
  text: string;
}

export function variantsOf(step: NewStep): Variant[] {
  if (step.type !== 'invite' && step.type !== 'message' && step.type !== 'inmail') return [];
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
