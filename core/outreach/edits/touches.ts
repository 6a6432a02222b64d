import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { AndanteError } from '../../errors.js';
import { counted } from '../../text.js';
import { mayChangeSender } from '../lead-state.js';
import type { OutreachSettings } from '../outreach.js';
import { type Passed, type Place, type Places, placesOf, stepsAhead } from '../sequence.js';
import type { LeadGroup } from '../store/standings.js';
import { routeOf } from './places.js';

export const touchesSchema = z
  .object({
    leads: z.number().describe('All affected leads: the sum of `underWay` and `queued`.'),
    underWay: z.number(),
    queued: z.number().describe('Leads that have not started. They get the changed campaign.'),
    passOver: z.number().describe('Leads whose current step is removed.'),
    miss: z.number().describe('Leads that miss a new or moved step, because they have passed its position.'),
    approved: z
      .number()
      .describe('Leads whose approved text changes. It needs approval again unless `keepApproved` is true.'),
    changeSender: z.number(),
    keepSender: z
      .number()
      .describe('Leads that stay with a removed sender, because it has already approached them.'),
  })
  .describe('How many leads the change affects.');
export type Touches = z.infer<typeof touchesSchema>;

/** A campaign's version does not change when a text is approved, so it cannot tell that a preview has missed one. */
export function assertAsPreviewed({ approved }: Touches, maxApproved = Infinity): void {
  if (approved <= maxApproved) return;
  throw new AndanteError(
    'conflict',
    `Since the preview, someone has approved ${counted(approved - maxApproved, 'text', 'texts')} that this edit changes. Nothing was saved.`,
    'Preview it again, and choose what happens to the approved texts.',
  );
}

/** Leads that stand alike, and where an edit puts them. */
export interface Move extends LeadGroup {
  to: string | null;
  /** `passed` is as the edit leaves it. */
  passedBefore: Passed;
  /** They have yet to begin, and are put at another first step, whose time counts from now. */
  restarts: boolean;
  losesSender: boolean;
}

function whatLiesAhead(places: Places, stepId: string | null, passed: Passed): object[] {
  return stepsAhead(places, { stepId, passed }).map(({ id, position, step }) => ({
    ...step,
    id,
    ...(step.type === 'branch' && { onTrue: step.onTrue.length, onFalse: step.onFalse.length }),
    depth: position.split('.').length,
  }));
}

/** A branch that the edit takes for the lead, or a wait that stands in for one that is over, is no loss. */
export function missedSteps(before: Places, after: Places, move: Move): Place[] {
  const route = routeOf(after, { ...move, stepId: move.to });
  const wasAhead = stepsAhead(before, { ...move, passed: move.passedBefore }).map(({ id }) => id);
  const hasHad = ({ id, step }: Place): boolean =>
    id in (step.type === 'branch' || step.type === 'wait' ? move.passed : move.passedBefore);
  return route
    .slice(0, move.to === null ? undefined : route.indexOf(move.to))
    .flatMap((id) => after.get(id) ?? [])
    .filter((place) => !hasHad(place) && (!before.has(place.id) || wasAhead.includes(place.id)));
}

/** The settings that bear on every lead. */
function rulesOf(settings: OutreachSettings): object {
  const { steps: _steps, removedSteps: _removed, keepOpen: _open, ...rules } = settings;
  return rules;
}

export function countTouches(
  [before, after]: [OutreachSettings, OutreachSettings],
  moves: readonly Move[],
  queue: { size: number; isRedirected: boolean },
): Omit<Touches, 'approved'> {
  const [old, now] = [placesOf(before.steps), placesOf(after.steps)];
  const count = (is: (move: Move) => boolean): number =>
    moves.reduce((sum, move) => sum + (move.isOpen && is(move) ? move.ids.length : 0), 0);
  const hasNewRules = !isDeepStrictEqual(rulesOf(before), rulesOf(after));
  const differs = ({
    stepId,
    to,
    passed,
    passedBefore,
  }: Pick<Move, 'stepId' | 'to' | 'passed' | 'passedBefore'>): boolean =>
    hasNewRules ||
    !isDeepStrictEqual(whatLiesAhead(old, stepId, passedBefore), whatLiesAhead(now, to, passed));
  const changesSender = (move: Move): boolean => move.losesSender && mayChangeSender(move);
  const underWay = count((move) => differs(move) || changesSender(move));
  const fresh = {
    stepId: [...old.keys()][0] ?? null,
    to: [...now.keys()][0] ?? null,
    passed: {},
    passedBefore: {},
  };
  const queued = queue.isRedirected || differs(fresh) ? queue.size : 0;
  return {
    leads: underWay + queued,
    underWay,
    queued,
    passOver: count(({ stepId }) => stepId !== null && !now.has(stepId)),
    miss: count((move) => missedSteps(old, now, move).length > 0),
    changeSender: count(changesSender),
    keepSender: count((move) => move.losesSender && !mayChangeSender(move)),
  };
}
