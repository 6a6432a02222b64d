import type { Passed, Place, Places } from '../sequence.js';

// Where a lead stands once steps have been added, removed or moved.

export interface Standing {
  /** Null past the last step, where a lead may still wait for an acceptance. */
  stepId: string | null;
  passed: Passed;
  /** It has had a step, is in a wait, or has been put before the owner. */
  hasBegun: boolean;
}

/** The sequence as one line, by the ways that the lead took. A branch that it has yet to take counts as one step. */
export function routeOf(places: Places, { stepId, passed }: Pick<Standing, 'stepId' | 'passed'>): string[] {
  const here = places.get(stepId ?? '')?.position ?? '';
  const onward = ({ id, position, step, next, otherwise, after }: Place): string | null => {
    if (step.type !== 'branch') return next;
    const holds = here.startsWith(`${position}.`) ? here.startsWith(`${position}.true.`) : passed[id];
    return holds === undefined ? after : holds ? next : otherwise;
  };
  const route: string[] = [];
  for (let [place] = places.values(); place; place = places.get(onward(place) ?? '')) route.push(place.id);
  return route;
}

/** For a lead with no step to hold on to: the point that leaves the fewest steps on its wrong side, and in doubt the later one. */
function nearestPoint(route: readonly string[], behind: readonly string[], ahead: readonly string[]): number {
  const misplaced = (point: number): number =>
    route.filter((id, index) => (index < point ? ahead : behind).includes(id)).length;
  return route
    .flatMap((id, index) => (behind.includes(id) ? index + 1 : []))
    .reduce((best, point) => (misplaced(point) <= misplaced(best) ? point : best), 0);
}

/** A lead keeps to its step, wherever that is put. If the step is gone, the lead goes on with what now stands in its place. */
export function placeAfterEdit(before: Places, after: Places, lead: Standing): string | null {
  const { stepId, passed, hasBegun } = lead;
  if (!hasBegun) return [...after.keys()][0] ?? null;
  if (stepId !== null && after.has(stepId)) return stepId;

  const [old, route] = [routeOf(before, lead), routeOf(after, lead)];
  const at = stepId !== null && old.includes(stepId) ? old.indexOf(stepId) : old.length;
  const last = old.slice(0, at).findLast((id) => route.includes(id)) ?? '';
  const wasMovedAhead = (id: string): boolean => !(id in passed) && route.indexOf(id) > route.indexOf(last);
  const behind = old.slice(0, at).filter((id) => !wasMovedAhead(id));
  let point = nearestPoint(route, behind, old.slice(at));

  // A new step in the place of one that lay behind the lead lies behind it too.
  const replaced = old.slice(old.indexOf(last) + 1, at).filter((id) => before.get(id)?.step.type !== 'end');
  for (const _ of replaced) if (!old.includes(route[point] ?? '')) point++;
  return route[point] ?? null;
}
