import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { STEP_KINDS } from '../../../../core/outreach/step-kinds.js';

const WAYS: Record<string, string> = { true: ', then ', false: ', otherwise ' };

/** Such as `2.true.1` to "2, then 1". */
export function describePosition(position: string): string {
  return position
    .split('.')
    .map((part) => WAYS[part] ?? part)
    .join('');
}

export function describeStep({ position, type }: { position: string; type: GivenStep['type'] }): string {
  return `${describePosition(position)}. ${STEP_KINDS[type].label}`;
}
