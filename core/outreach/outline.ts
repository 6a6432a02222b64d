import { createHash } from 'node:crypto';
import { durationMs } from '../duration.js';
import type { SequenceOutline, StepOutline } from './lead-state.js';
import type { OutreachSettings } from './outreach.js';
import { needsAcceptance, type Passed, placesOf, waitMs } from './sequence.js';

export function versionOf({ steps, withdrawAfter }: OutreachSettings): string {
  return createHash('sha256')
    .update(JSON.stringify([steps, withdrawAfter]))
    .digest('hex')
    .slice(0, 12);
}

export function outlineOf(settings: OutreachSettings, lead: { id: string; passed: Passed }): SequenceOutline {
  const places = placesOf(settings.steps);
  const steps = [...places.values()].map((place): StepOutline => {
    const { id, step, next, otherwise } = place;
    const where = {
      id,
      next: lead.passed[id] === false ? otherwise : next,
      otherwise,
      needsAcceptance: needsAcceptance(places, place),
      isPassed: id in lead.passed,
    };
    if (step.type === 'wait')
      return {
        ...where,
        type: 'wait',
        durationMs: durationMs(step.duration),
        withJitterMs: waitMs(step, `${lead.id} ${id}`),
      };
    if (step.type === 'inmail') return { ...where, type: 'inmail', isOptional: step.optional };
    if (step.type === 'ask') return { ...where, type: 'ask', onTimeout: step.onTimeout };
    if (step.type !== 'branch') return { ...where, type: step.type };
    return {
      ...where,
      type: 'branch',
      test: typeof step.if === 'object' ? 'field' : step.if,
      withinMs: durationMs(step.within ?? ''),
    };
  });
  return { version: versionOf(settings), steps, withdrawAfterMs: durationMs(settings.withdrawAfter) };
}
