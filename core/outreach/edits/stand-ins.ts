import { isDeepStrictEqual } from 'node:util';
import { isMessage, type Passed, type Place, type Places, type Step } from '../sequence.js';

/** A step that keeps its id outweighs any number of steps that are only alike. */
const SAME_STEP = 1000;
/** Where steps are also reordered, the lead's own step decides what is behind it and what is ahead. */
const OWN_STEP = 1_000_000;

function likeness(removed: Step, added: Step): number {
  if (removed.type === 'branch')
    return Number(added.type === 'branch' && isDeepStrictEqual(removed.if, added.if));
  if (removed.type === 'wait' && added.type === 'wait') return removed.duration === added.duration ? 2 : 1;
  if (removed.type === 'ask') return Number(added.type === 'ask' && removed.name === added.name);
  return Number(removed.type === added.type || (isMessage(removed) && isMessage(added)));
}

interface Alignment {
  score: number;
  pairs: [removedId: string, addedId: string][];
}

function waysFrom({ step, next, otherwise }: Place, holds: boolean | undefined): (string | null)[] {
  if (step.type !== 'branch' || holds) return [next];
  return holds === false ? [otherwise] : [next, otherwise];
}

/**
 * Finds the new step that stands in for each removed step of a lead's route: one of the same kind, in the same order among the steps
 * that stay. It is a longest common subsequence of the route and the best way through the new sequence. In a tie the earlier removed
 * step gets the stand-in, so that a lead is not sent a replacement for a text that it has had.
 */
export function findStandIns(
  before: Places,
  after: Places,
  route: readonly string[],
  { stepId, passed }: { stepId: string | null; passed: Passed },
): Map<string, string> {
  const known = new Map<string, Alignment>();

  function align(index: number, id: string | null): Alignment {
    const old = before.get(route[index] ?? '');
    const place = after.get(id ?? '');
    if (!old || !place) return { score: 0, pairs: [] };
    const key = `${index} ${id}`;
    const best = known.get(key) ?? bestOf(index, old, place);
    known.set(key, best);
    return best;
  }

  function bestOf(index: number, old: Place, place: Place): Alignment {
    const isReplacement = !after.has(old.id) && !before.has(place.id);
    const weight = old.id === stepId ? OWN_STEP : SAME_STEP;
    const gain = old.id === place.id ? weight : isReplacement ? likeness(old.step, place.step) : 0;
    const own: Alignment['pairs'] = isReplacement ? [[old.id, place.id]] : [];
    const matched = (gain > 0 ? waysFrom(place, passed[old.id]) : [])
      .map((way) => align(index + 1, way))
      .map(({ score, pairs }) => ({ score: score + gain, pairs: [...own, ...pairs] }));
    const skipped = waysFrom(place, passed[place.id]).map((way) => align(index, way));
    return [...matched, ...skipped, align(index + 1, place.id)].reduce((best, one) =>
      one.score > best.score ? one : best,
    );
  }

  if (route.every((id) => after.has(id))) return new Map();
  return new Map(align(0, [...after.keys()][0] ?? null).pairs);
}
