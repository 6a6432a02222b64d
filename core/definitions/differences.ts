import { z } from 'zod';
import { positionsOf, type Step } from '../outreach/sequence.js';
import { fingerprintOf } from '../version.js';

export const differenceSchema = z
  .object({
    field: z
      .string()
      .describe('Such as `cooldownDays`, `steps.2` or `steps.2.text`. Steps are counted from 1.'),
    kind: z.enum(['added', 'changed', 'moved', 'removed']),
    before: z.unknown().optional(),
    after: z.unknown().optional(),
  })
  .meta({ title: 'Difference' });
export type Difference = z.infer<typeof differenceSchema>;

export function differencesOf(before: object, after: object, prefix = ''): Difference[] {
  const old = new Map<string, unknown>(Object.entries(before));
  const fresh = new Map<string, unknown>(Object.entries(after));
  return [...new Set([...old.keys(), ...fresh.keys()])]
    .map((name) => ({ field: prefix + name, before: old.get(name) ?? null, after: fresh.get(name) ?? null }))
    .filter((values) => fingerprintOf(values.before) !== fingerprintOf(values.after))
    .map((values) => ({ ...values, kind: 'changed' }));
}

/** A branch's steps are compared on their own. */
const ownFieldsOf = (step: Step): object => ({
  ...step,
  id: undefined,
  onTrue: undefined,
  onFalse: undefined,
});

/** Steps are compared by their ids. One that another has only pushed along has not moved. */
export function differencesOfSteps(before: readonly Step[], after: readonly Step[]): Difference[] {
  const old = new Map(positionsOf(before).map((placed) => [placed.step.id, placed]));
  const fresh = new Map(positionsOf(after).map((placed) => [placed.step.id, placed]));
  const placeAmongKept = (all: typeof old, id: string): string => {
    const position = all.get(id)?.position ?? '';
    const rank = [...all.keys()].filter((one) => old.has(one) && fresh.has(one)).indexOf(id);
    return `${rank} ${position.replace(/\d+/g, '')}`;
  };
  const removed = [...old.values()]
    .filter(({ step }) => !fresh.has(step.id))
    .map(
      ({ position, step }): Difference => ({
        field: `steps.${position}`,
        kind: 'removed',
        before: ownFieldsOf(step),
      }),
    );
  const others = [...fresh.values()].flatMap(({ position, step }): Difference[] => {
    const field = `steps.${position}`;
    const was = old.get(step.id);
    if (!was) return [{ field, kind: 'added', after: ownFieldsOf(step) }];
    const changes = differencesOf(ownFieldsOf(was.step), ownFieldsOf(step), `${field}.`);
    if (placeAmongKept(old, step.id) === placeAmongKept(fresh, step.id)) return changes;
    return [{ field, kind: 'moved', before: was.position, after: position }, ...changes];
  });
  return [...removed, ...others];
}
