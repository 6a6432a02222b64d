import { needsAcceptance, type Passed, type Place, type Places } from '../sequence.js';
import { STEP_KINDS } from '../step-kinds.js';
import { findStandIns } from './stand-ins.js';

// Where a lead stands once steps have been added, removed or moved.

export interface Cursor {
  /** Null past the last step, where a lead may still wait for an acceptance. */
  stepId: string | null;
  passed: Passed;
}

export interface Standing extends Cursor {
  /** It has had a step, is in a wait, or has been put before the owner. */
  hasBegun: boolean;
  /** Its invitation is pending. */
  isInvited: boolean;
  /** The action of its step has been approved or has left, or its question has been asked. */
  isCommitted: boolean;
}

/** Whether a lead with a pending invitation goes no further than this step until that is accepted. */
export function waitsForAcceptance(places: Places, stepId: string | null): boolean {
  const place = places.get(stepId ?? '');
  if (!place) return true;
  return place.step.type === 'branch' ? place.step.if === 'accepted' : needsAcceptance(places, place);
}

const isApproach = (place: Place | undefined): boolean =>
  place !== undefined && STEP_KINDS[place.step.type].isApproach;

/** The way that leads to a step at each branch around it, the outermost first. */
function waysTo(places: Places, stepId: string | null): [branchId: string, holds: boolean][] {
  const here = places.get(stepId ?? '')?.position ?? '';
  return [...places.values()]
    .filter(({ position }) => here.startsWith(`${position}.`))
    .map(({ id, position }) => [id, here.startsWith(`${position}.true.`)]);
}

/** The sequence as one line, by the ways that the lead took. A branch that it has yet to take counts as one step. */
export function routeOf(places: Places, { stepId, passed }: Cursor): string[] {
  const ways = new Map([...Object.entries(passed), ...waysTo(places, stepId)]);
  const onward = ({ id, step, next, otherwise, after }: Place): string | null => {
    if (step.type !== 'branch') return next;
    return ways.has(id) ? (ways.get(id) ? next : otherwise) : after;
  };
  const route: string[] = [];
  for (let [place] = places.values(); place; place = places.get(onward(place) ?? '')) route.push(place.id);
  return route;
}

const isOnWayTaken = (places: Places, stepId: string | null, passed: Passed): boolean =>
  waysTo(places, stepId).every(([branchId, holds]) => (passed[branchId] ?? holds) === holds);

/** A lead's past, in the ids of the new sequence. */
interface Past extends Cursor {
  behind: string[];
  ahead: string[];
}

function pastOf(before: Places, after: Places, lead: Standing): Past {
  const route = routeOf(before, lead);
  const had = { ...lead.passed, ...Object.fromEntries(waysTo(before, lead.stepId)) };
  const standIns = findStandIns(before, after, route, { ...lead, passed: had });
  const renamed = (id: string): string => standIns.get(id) ?? id;
  const passed = { ...had };
  for (const [id, holds] of Object.entries(had)) passed[renamed(id)] = holds;

  // A lead stays on the side of a new branch where it has already received a text. The other side probably says the same thing.
  const stepId = lead.stepId && renamed(lead.stepId);
  const written = route.map(renamed).filter((id) => id in passed && isApproach(after.get(id)));
  for (const id of [lead.isCommitted ? stepId : null, ...written.reverse()]) {
    if (!isOnWayTaken(after, id, passed)) continue;
    for (const [branchId, holds] of waysTo(after, id)) passed[branchId] = holds;
  }

  const at = route.includes(lead.stepId ?? '') ? route.indexOf(lead.stepId ?? '') : route.length;
  return { stepId, passed, behind: route.slice(0, at).map(renamed), ahead: route.slice(at).map(renamed) };
}

/** For a lead with no step to hold on to: the point that leaves the fewest steps on its wrong side, and in doubt the later one. */
function nearestPoint(route: readonly string[], { behind, ahead, passed }: Past): number {
  const last = route.indexOf(behind.findLast((id) => route.includes(id)) ?? '');
  const isBehind = (id: string): boolean =>
    behind.includes(id) && (id in passed || route.indexOf(id) <= last);
  const misplaced = (point: number): number =>
    route.filter((id, index) => (index < point ? ahead.includes(id) : isBehind(id))).length;
  return route
    .flatMap((id, index) => (isBehind(id) ? index + 1 : []))
    .reduce((best, point) => (misplaced(point) <= misplaced(best) ? point : best), 0);
}

/**
 * Until its own step has begun, a lead stands just after the last step that it had, and so gets what is put in between. One that
 * waits for an acceptance stands just after the invitation, or after the last text that it was sent.
 */
function firstStepInBetween(
  [before, after]: [Places, Places],
  lead: Standing,
  { behind, passed }: Past,
  earlier: readonly string[],
): string | undefined {
  const isAwaiting = lead.isInvited && waitsForAcceptance(before, lead.stepId);
  const isInWait = !isAwaiting && before.get(lead.stepId ?? '')?.step.type === 'wait';
  if (lead.isCommitted || isInWait || Object.keys(lead.passed).length === 0) return undefined;
  const last = earlier.findLastIndex((id) => id in passed && (!isAwaiting || isApproach(after.get(id))));
  return earlier.slice(last + 1).find((id) => !(id in passed) && !behind.includes(id));
}

/** A lead keeps to its step, wherever that is put. If the step is gone, the lead goes on with what now stands in its place. */
export function placeAfterEdit(before: Places, after: Places, lead: Standing): Cursor {
  if (!lead.hasBegun) return { stepId: [...after.keys()][0] ?? null, passed: lead.passed };
  const past = pastOf(before, after, lead);
  const isKept = after.has(past.stepId ?? '') && isOnWayTaken(after, past.stepId, past.passed);
  const ownId = isKept ? past.stepId : null;
  const route = routeOf(after, { stepId: ownId, passed: past.passed });
  const point = ownId === null ? nearestPoint(route, past) : route.indexOf(ownId);

  // A wait keeps two steps apart, so one that is moved ahead of the lead is waited again.
  const isWaitAhead = (id: string): boolean =>
    after.get(id)?.step.type === 'wait' && past.behind.includes(id) && route.indexOf(id) >= point;
  const passed = Object.fromEntries(Object.entries(past.passed).filter(([id]) => !isWaitAhead(id)));

  const inBetween = firstStepInBetween([before, after], lead, past, route.slice(0, point));
  const stepId = inBetween ?? route[point] ?? null;
  const [untakenBranchId] = waysTo(after, stepId).find(([branchId]) => !(branchId in passed)) ?? [];
  return { stepId: untakenBranchId ?? stepId, passed };
}
