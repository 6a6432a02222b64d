import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { STEP_KINDS } from '../../../../core/outreach/step-kinds.js';
import { describePosition } from './step-names.js';

// A moved step keeps its id, so leads that are at it or past it still recognise it.

/** A position for a step: after `anchor`, or first in one of its branches. With no anchor, it is the start. */
interface Slot {
  label: string;
  anchor?: GivenStep;
  way?: 'onTrue' | 'onFalse';
}

/** The slots to which `moved` can go. They leave out those inside it, and the one in which it stands. */
export function slotsFor(
  moved: GivenStep,
  steps: GivenStep[],
  first: Slot = { label: 'To the start' },
  prefix = '',
): Slot[] {
  const slots = steps[0] === moved ? [] : [first];
  for (const [index, anchor] of steps.entries()) {
    if (anchor === moved) continue;
    const position = `${prefix}${index + 1}`;
    const name = describePosition(position);
    if (anchor.type === 'branch') {
      const then: Slot = { label: `Into “Then” of step ${name}`, anchor, way: 'onTrue' };
      const otherwise: Slot = { label: `Into “Otherwise” of step ${name}`, anchor, way: 'onFalse' };
      slots.push(
        ...slotsFor(moved, anchor.onTrue ?? [], then, `${position}.true.`),
        ...slotsFor(moved, anchor.onFalse ?? [], otherwise, `${position}.false.`),
      );
    }
    if (steps[index + 1] !== moved)
      slots.push({ label: `After step ${name} (${STEP_KINDS[anchor.type].label})`, anchor });
  }
  return slots;
}

export function withStepMoved(sequence: GivenStep[], moved: GivenStep, { anchor, way }: Slot): GivenStep[] {
  function rebuilt(steps: GivenStep[] = [], beginsWithMoved = false): GivenStep[] {
    const rest = steps.flatMap((step) => {
      if (step === moved) return [];
      const isAnchor = step === anchor;
      const kept =
        step.type === 'branch'
          ? {
              ...step,
              onTrue: rebuilt(step.onTrue, isAnchor && way === 'onTrue'),
              onFalse: rebuilt(step.onFalse, isAnchor && way === 'onFalse'),
            }
          : step;
      return isAnchor && !way ? [kept, moved] : [kept];
    });
    return beginsWithMoved ? [moved, ...rest] : rest;
  }
  return rebuilt(sequence, !anchor);
}
