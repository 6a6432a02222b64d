import { z } from 'zod';
import { durationMs } from '../../duration.js';
import { isoTime, SECOND } from '../../time.js';
import { type Passed, type Place, type Places, stepTypeSchema } from '../sequence.js';
import { routeOf, waitsForAcceptance } from './places.js';
import { type Move, missedSteps } from './touches.js';

const stepRefSchema = z
  .object({ id: z.string(), position: z.string(), type: stepTypeSchema })
  .meta({ title: 'StepRef' });
type StepRef = z.infer<typeof stepRefSchema>;

const dueSchema = z.object({
  next: stepRefSchema.nullable().describe('Their next step other than a wait. Null if their sequence ends.'),
  afterAcceptance: z.boolean().describe('Whether it waits until they accept their invitation.'),
  waitSeconds: z.number().describe('The waits before it, without their jitter.'),
  earliest: z
    .string()
    .nullable()
    .describe('When it is due for the first of them. Null if that depends on their acceptance.'),
  latest: z
    .string()
    .nullable()
    .describe(
      "When it is due for the last of them. A pause, a hold or the sender's pace can delay both times.",
    ),
});
type Due = z.infer<typeof dueSchema>;

export const nextStepsSchema = z
  .array(
    dueSchema.extend({
      leads: z.number(),
      at: stepRefSchema
        .nullable()
        .describe('Their step before the change. Null if they are past the last step.'),
      ways: z
        .array(dueSchema.extend({ holds: z.boolean() }))
        .describe('If `next` is a branch, the step that follows on each side.'),
      misses: z
        .array(stepRefSchema)
        .describe('The new or moved steps that they have already passed, and so do not get.'),
    }),
  )
  .describe('What comes next for the leads that are under way, grouped by their current step.');
type NextStep = z.infer<typeof nextStepsSchema>[number];

const refTo = ({ id, position, step }: Place): StepRef => ({ id, position, type: step.type });

/** `ways` supposes the outcome of a branch that the leads have yet to take. */
function dueOf(places: Places, move: Move, now: number, ways: Passed = {}): Due {
  const route = routeOf(places, { stepId: move.to, passed: { ...move.passed, ...ways } });
  const ahead = route
    .slice(move.to === null ? route.length : route.indexOf(move.to))
    .flatMap((id) => (id in move.passed ? [] : (places.get(id) ?? [])));
  const next = ahead.find(({ id, step }) => step.type !== 'wait' && !(id in ways));
  let afterAcceptance = move.isInvited && waitsForAcceptance(places, next?.id ?? null);
  let shortestMs = 0;
  let jitterMs = 0;
  for (const { id, step } of ahead.slice(0, next && ahead.indexOf(next))) {
    if (step.type === 'wait') {
      shortestMs += durationMs(step.duration);
      jitterMs += durationMs(step.duration) * step.jitter;
    } else if (step.type === 'branch' && step.if === 'accepted' && move.isInvited) {
      afterAcceptance ||= ways[id] === true;
      if (!ways[id]) shortestMs += durationMs(step.within ?? '');
    }
  }
  const [first, last] =
    next?.step.type === 'message'
      ? [move.firstAcceptedSince, move.lastAcceptedSince]
      : [move.firstSince, move.lastSince];
  const due = (since: Date, waitMs: number): string | null =>
    afterAcceptance ? null : isoTime(Math.max(now, (move.restarts ? now : since.getTime()) + waitMs));
  return {
    next: next && next.step.type !== 'end' ? refTo(next) : null,
    afterAcceptance,
    waitSeconds: shortestMs / SECOND,
    earliest: due(first, shortestMs),
    latest: due(last, shortestMs + jitterMs),
  };
}

function nextStepOf(before: Places, after: Places, move: Move, now: number): NextStep {
  const due = dueOf(after, move, now);
  const branch = due.next?.type === 'branch' ? due.next : undefined;
  const at = before.get(move.stepId ?? '');
  return {
    ...due,
    leads: move.ids.length,
    at: at ? refTo(at) : null,
    ways: branch
      ? [true, false].map((holds) => ({ ...dueOf(after, move, now, { [branch.id]: holds }), holds }))
      : [],
    misses: missedSteps(before, after, move).map(refTo),
  };
}

/** Widens its times to take in those of other leads with the same to come. */
function spanning<One extends Due>(one: One, other: Due = one): One {
  return {
    ...one,
    earliest: [one.earliest, other.earliest].sort()[0] ?? null,
    latest: [one.latest, other.latest].sort()[1] ?? null,
  };
}

/** One entry for all the open leads who stand at the same step and have the same to come, in the order of the sequence. */
export function nextStepsOf(before: Places, after: Places, moves: readonly Move[], now: number): NextStep[] {
  const alike = new Map<string, NextStep>();
  for (const move of moves.filter(({ isOpen }) => isOpen)) {
    const entry = nextStepOf(before, after, move, now);
    const key = JSON.stringify(entry, (name, value) =>
      ['leads', 'earliest', 'latest'].includes(name) ? undefined : value,
    );
    const others = alike.get(key);
    alike.set(key, {
      ...spanning(entry, others),
      leads: entry.leads + (others?.leads ?? 0),
      ways: entry.ways.map((way, index) => spanning(way, others?.ways[index])),
    });
  }
  const order = [...before.keys(), undefined];
  return [...alike.values()].sort((one, other) => order.indexOf(one.at?.id) - order.indexOf(other.at?.id));
}
