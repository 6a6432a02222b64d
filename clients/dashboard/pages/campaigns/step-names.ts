import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { STEP_KINDS, type StepKind } from '../../../../core/outreach/step-kinds.js';

/** For the places where the API gives a step's type as any string. */
export const KINDS_BY_TYPE: Partial<Record<string, StepKind>> = STEP_KINDS;

export const ON_TIMEOUT = {
  hold: 'Hold the lead',
  continue: 'Continue without an answer',
  stop: 'Stop the lead',
};

const WAYS: Record<string, string> = { true: ', then ', false: ', otherwise ' };

/** Turns `2.true.1` into "2, then 1". */
export function describePosition(position: string): string {
  return position
    .split('.')
    .map((part) => WAYS[part] ?? part)
    .join('');
}

export function describeStep({ position, type }: { position: string; type: GivenStep['type'] }): string {
  return `${describePosition(position)}. ${STEP_KINDS[type].label}`;
}
