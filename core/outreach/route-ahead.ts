import { durationMs } from '../duration.js';
import { describeDuration } from '../time.js';
import { type Passed, type Place, type Places, type Step, stepsAhead } from './sequence.js';
import { STEP_KINDS } from './step-kinds.js';

// Which steps can reach a lead, as far as that is known before they are taken.

/** What a lead is to its sender. A `stranger` is known to be no connection, and has no invitation and no thread. */
export type Relation = 'connected' | 'invited' | 'stranger' | 'unknown';

type Branch = Extract<Step, { type: 'branch' }>;
type FieldTest = (test: Exclude<Branch['if'], string>, stepId: string) => boolean | undefined;

interface Standing {
  stepId: string | null;
  passed: Passed;
}

const waysOf =
  (isConnected: boolean | undefined, testField: FieldTest) =>
  (step: Step): boolean | undefined => {
    if (step.type !== 'branch') return undefined;
    return typeof step.if === 'object' ? testField(step.if, step.id) : isConnected;
  };

/** The same sequence, but ending at each step of these types. */
function endingAt(places: Places, types: readonly Step['type'][]): Places {
  return new Map(
    [...places].map(([id, place]) => [
      id,
      types.includes(place.step.type) ? { ...place, next: null } : place,
    ]),
  );
}

/** The first message that a stranger can come to with no invitation before it. */
export function uninvitedMessage(places: Places, standing: Standing): Place | undefined {
  const ways = waysOf(false, () => undefined);
  return stepsAhead(endingAt(places, ['invite']), standing, ways).find(({ step }) => step.type === 'message');
}

export interface Route {
  steps: Place[];
  /** The lead ends after these steps, since it comes to a message that LinkedIn would not take. */
  endsUnconnected: boolean;
}

/** The steps that a lead can still get. Nobody is invited who is a connection, or has an invitation already. */
export function routeAhead(
  places: Places,
  standing: Standing,
  relation: Relation,
  testField: FieldTest,
): Route {
  if (relation === 'stranger') {
    const steps = stepsAhead(places, standing, waysOf(false, testField));
    const at = steps.findIndex(({ step }) => STEP_KINDS[step.type].isApproach);
    if (steps[at]?.step.type === 'message') return { steps: steps.slice(0, at), endsUnconnected: true };
  }
  const isConnected = relation === 'connected';
  const needsNoInvitation = isConnected || relation === 'invited';
  const steps = stepsAhead(places, standing, waysOf(isConnected || undefined, testField));
  return {
    steps: steps.filter(({ step }) => step.type !== 'invite' || !needsNoInvitation),
    endsUnconnected: false,
  };
}

function describeArm({ if: test, within }: Branch, holds: boolean): string {
  if (test === 'connected') return `they are ${holds ? '' : 'not '}a connection`;
  if (test === 'accepted')
    return `they ${holds ? '' : 'do not '}accept within ${describeDuration(durationMs(within ?? ''))}`;
  const { field, equals, contains } = test;
  if (equals !== undefined) return `${field} is ${holds ? '' : 'not '}“${equals}”`;
  if (contains) return `${field} ${holds ? 'contains' : 'does not contain'} “${contains}”`;
  return `${field} has ${holds ? 'a' : 'no'} value`;
}

/** The condition of each branch arm that a step stands in, outermost first. */
export function conditionsOf(places: Places, { position }: Place): string[] {
  if (!position.includes('.')) return [];
  return [...places.values()].flatMap(({ step, position: at }) =>
    step.type === 'branch' && position.startsWith(`${at}.`)
      ? describeArm(step, position.startsWith(`${at}.true.`))
      : [],
  );
}
