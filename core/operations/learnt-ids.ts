import type { Ids } from './ids.js';
import type { Logbook } from './logbook.js';
import { LEARNABLE, type Sighting } from './sightings.js';

export const LEARNT_STATES = ['untried', 'trusted', 'rejected'] as const;

export interface LearntId extends Sighting {
  /** It is trusted once its response has parsed, and rejected if that fails a few times first. */
  state: (typeof LEARNT_STATES)[number];
  misses: number;
}

const MISSES_TO_REJECT = 3;

/** A trusted id goes first. An untried one is reached only when the known ones fail. `learnt` is newest first. */
export function withLearnt(ids: Ids, learnt: readonly LearntId[]): Ids {
  const all = { ...ids };
  for (const name of new Set(learnt.map((one) => one.name))) {
    const those = (state: LearntId['state']): string[] =>
      learnt.flatMap((one) => (one.name === name && one.state === state ? one.id : []));
    all[name] = [...new Set([...those('trusted'), ...ids[name], ...those('untried')])];
  }
  return all;
}

/** The untried ids that a step has tried, as they are after it. */
export function judgeUntried(learnt: readonly LearntId[], { verdicts, misses }: Logbook): LearntId[] {
  return learnt.flatMap((one): LearntId[] => {
    if (one.state !== 'untried') return [];
    const { operations } = LEARNABLE[one.name];
    const hasWorked = verdicts.some(
      ({ operation, verdict }) =>
        verdict.outcome === 'worked' && verdict.strategy === one.id && operations.includes(operation),
    );
    if (hasWorked) return [{ ...one, state: 'trusted' }];
    // A 500 may be an outage, which says nothing about the id.
    const hasMissed = misses.some(
      ({ operation, strategy, status }) =>
        strategy === one.id && status < 500 && operations.includes(operation),
    );
    if (!hasMissed) return [];
    return [
      { ...one, misses: one.misses + 1, state: one.misses + 1 < MISSES_TO_REJECT ? 'untried' : 'rejected' },
    ];
  });
}
