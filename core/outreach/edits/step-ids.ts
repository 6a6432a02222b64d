import { createHash } from 'node:crypto';
import { AndanteError, forPrograms } from '../../errors.js';
import type { OutreachSettings } from '../outreach.js';
import {
  type NewStep,
  type Places,
  placesOf,
  positionsOf,
  type Step,
  variantsOf,
  withIds,
} from '../sequence.js';

const MOST_REMOVED = 1000;
const SEND_IDS = forPrograms(
  'Send each existing step with its `id`. Send a new step without one, or with `"id": null`.',
  'Reload the page, since the sequence has changed.',
);

const hashOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

/** The same for two steps that say the same. A step with no text has none. */
function digestOf(step: NewStep | undefined): string | undefined {
  const texts = step ? variantsOf(step).map(({ text }) => text.trim()) : [];
  return texts.length > 0 ? hashOf([step?.type, texts.sort()]) : undefined;
}

/** With no ids at all, a step is the one at its position. That is refused where it would plainly take one step for another. */
function assertSamePositions(before: Places, given: readonly NewStep[]): void {
  const old = new Map([...before.values()].map(({ position, step }) => [position, step]));
  const sent = new Map(positionsOf(given).map(({ position, step }) => [position, step]));
  const keepsWords = (position: string): boolean =>
    digestOf(old.get(position)) === digestOf(sent.get(position));
  const lost = [...old].flatMap(([position, step]) => (keepsWords(position) ? [] : (digestOf(step) ?? [])));
  const unclear = positionsOf(given).find(
    ({ position, step }) =>
      (old.get(position) ?? step).type !== step.type ||
      (!keepsWords(position) && lost.includes(digestOf(step) ?? '')),
  );
  if (unclear)
    throw new AndanteError(
      'conflict',
      `No step has an id, so steps are matched by position, but step ${unclear.position} is not the step that was there before.`,
      SEND_IDS,
    );
}

function assertKnown(known: ReadonlyMap<string, Step['type']>, given: readonly NewStep[]): void {
  const seen = new Set<string>();
  for (const { position, step } of positionsOf(given)) {
    if (typeof step.id !== 'string') continue;
    const type = known.get(step.id);
    const fault =
      (!type && 'which no step of this campaign has had') ||
      (type !== step.type && `which belongs to a step of the type ${type}`) ||
      (seen.has(step.id) && 'which an earlier step also has');
    if (fault)
      throw new AndanteError(
        'invalid_request',
        `Step ${position} has the id "${step.id}", ${fault}.`,
        SEND_IDS,
      );
    seen.add(step.id);
  }
}

/**
 * Gives every step of an edit its id. A new one is made from the step, and not counted up: a message's token rests on it, so after
 * a restore the same edit must give the same id, and another edit another.
 */
export function identifySteps(
  campaign: { id: string; hasBegun: boolean },
  before: OutreachSettings,
  given: readonly NewStep[],
): Pick<OutreachSettings, 'steps' | 'removedSteps'> {
  const old = placesOf(before.steps);
  const had = [
    ...before.removedSteps,
    ...[...old.values()].map(({ id, step }) => ({ id, type: step.type, digest: digestOf(step) })),
  ];
  const known = new Map(had.map(({ id, type }) => [id, type]));
  const goesByPosition = positionsOf(given).every(({ step }) => step.id === undefined);
  if (goesByPosition && campaign.hasBegun) assertSamePositions(old, given);
  assertKnown(known, given);

  const idAt = (step: NewStep, position: string): string | undefined =>
    goesByPosition
      ? [...old.values()].find((one) => one.position === position && one.step.type === step.type)?.id
      : (step.id ?? undefined);
  const taken = new Set(positionsOf(given).map(({ step, position }) => idAt(step, position)));
  // Words that are removed and typed in again are the same step, so that nobody gets them twice.
  const idBySameWords = (step: NewStep): string | undefined =>
    had.findLast(({ id, digest }) => digest && digest === digestOf(step) && !taken.has(id))?.id;

  const steps = withIds(given, (step, position) => {
    let id = idAt(step, position) ?? idBySameWords(step);
    for (let salt = 0; id === undefined; salt++) {
      const made = `s${hashOf([campaign.id, step, salt]).slice(0, 8)}`;
      if (!known.has(made)) id = made;
    }
    taken.add(id);
    known.set(id, step.type);
    return id;
  });
  const kept = placesOf(steps);
  const removedSteps = had.filter(({ id }) => !kept.has(id));
  if (removedSteps.length <= MOST_REMOVED) return { steps, removedSteps };
  throw new AndanteError(
    'too_large',
    `A campaign keeps the results of at most ${MOST_REMOVED} removed steps.`,
    'Duplicate the campaign, and edit the copy.',
  );
}
