import { z } from 'zod';
import { durationMs } from '../../duration.js';
import { isoTime, SECOND } from '../../time.js';
import { type Place, type Places, stepTypeSchema } from '../sequence.js';
import { routeOf, waitsForAcceptance } from './places.js';
import { type Move, missedSteps } from './touches.js';

const stepRefSchema = z
  .object({ id: z.string(), position: z.string(), type: stepTypeSchema })
  .meta({ title: 'StepRef' });
type StepRef = z.infer<typeof stepRefSchema>;

export const nextStepsSchema = z
  .array(
    z.object({
      leads: z.number(),
      at: stepRefSchema
        .nullable()
        .describe('Where they stand before the change. Null is past the last step.'),
      next: stepRefSchema
        .nullable()
        .describe('Their next step that is no wait. Null if their sequence ends.'),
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
          "The same for the last, or the end of a branch's `within`. A pause, a hold or the sender's pace can make either later.",
        ),
      misses: z.array(stepRefSchema).describe('The new or moved steps that are behind them.'),
    }),
  )
  .describe('What comes next for the leads that are under way, by the step at which they stand.');
type NextStep = z.infer<typeof nextStepsSchema>[number];

const refTo = ({ id, position, step }: Place): StepRef => ({ id, position, type: step.type });

function nextStepOf(before: Places, after: Places, move: Move, now: number): NextStep {
  const route = routeOf(after, { stepId: move.to, passed: move.passed });
  const ahead = route
    .slice(move.to === null ? route.length : route.indexOf(move.to))
    .flatMap((id) => (id in move.passed ? [] : (after.get(id) ?? [])));
  const next = ahead.find(({ step }) => step.type !== 'wait');
  const waits = ahead
    .slice(0, next && ahead.indexOf(next))
    .flatMap(({ step }) => (step.type === 'wait' ? step : []));
  const shortestMs = waits.reduce((sum, { duration }) => sum + durationMs(duration), 0);
  const longestMs = waits.reduce((sum, { duration, jitter }) => sum + durationMs(duration) * (1 + jitter), 0);
  const afterAcceptance = move.isInvited && waitsForAcceptance(after, next?.id ?? null);
  const [first, last] =
    next?.step.type === 'message'
      ? [move.firstAcceptedSince, move.lastAcceptedSince]
      : [move.firstSince, move.lastSince];
  // A branch waits for the acceptance only so long, and any other step for as long as the invitation lasts.
  const within = afterAcceptance && next?.step.type === 'branch' ? next.step.within : undefined;
  const due = (since: Date, waitMs: number): string =>
    isoTime(Math.max(now, (move.restarts ? now : since.getTime()) + waitMs));
  const at = before.get(move.stepId ?? '');
  return {
    leads: move.ids.length,
    at: at ? refTo(at) : null,
    next: next && next.step.type !== 'end' ? refTo(next) : null,
    afterAcceptance,
    waitSeconds: shortestMs / SECOND,
    earliest: afterAcceptance ? null : due(first, shortestMs),
    latest: afterAcceptance && !within ? null : due(last, longestMs + durationMs(within ?? '')),
    misses: missedSteps(before, after, move).map(refTo),
  };
}

/** One entry for all the open leads who stand at the same step and have the same to come, in the order of the sequence. */
export function nextStepsOf(before: Places, after: Places, moves: readonly Move[], now: number): NextStep[] {
  const alike = new Map<string, NextStep>();
  for (const move of moves.filter(({ isOpen }) => isOpen)) {
    const entry = nextStepOf(before, after, move, now);
    const { leads, earliest, latest, ...shared } = entry;
    const key = JSON.stringify(shared);
    const others = alike.get(key) ?? { ...entry, leads: 0 };
    alike.set(key, {
      ...shared,
      leads: others.leads + leads,
      earliest: [others.earliest, earliest].sort()[0] ?? null,
      latest: [others.latest, latest].sort()[1] ?? null,
    });
  }
  const order = [...before.keys(), undefined];
  return [...alike.values()].sort((one, other) => order.indexOf(one.at?.id) - order.indexOf(other.at?.id));
}
