import type { Approach } from '../admission.js';
import { placesOf, type Step } from '../sequence.js';
import type { OpenLead } from '../store/leads.js';

/** As many as wait for approval at a time, so that a program or a person can answer a few days' leads together. */
const MOST_ASKED_PER_SENDER = 50;

/**
 * How many more leads a sender may begin while these wait for an answer before their first approach. Each has cost a profile read,
 * so the campaign must not run far ahead of its answers. Leads that are held for a timeout count only until the next answer, which
 * shows that somebody is answering, and has merely left them out.
 */
export function roomForQuestions(
  steps: readonly Step[],
  approach: Approach,
  leads: readonly Pick<OpenLead, 'status' | 'stepId' | 'contactedAt'>[],
  timeoutsSinceAnswer: number,
): number {
  const places = placesOf(steps);
  const asked = leads.filter(({ stepId, contactedAt }) => {
    const step = places.get(stepId ?? '')?.step;
    return step?.type === 'ask' && (!contactedAt || approach.stepIds.includes(step.id));
  });
  const count = (status: OpenLead['status']): number => asked.filter((lead) => lead.status === status).length;
  const waiting = count('active') + Math.min(count('held'), timeoutsSinceAnswer);
  return waiting === 0 ? Infinity : MOST_ASKED_PER_SENDER - waiting;
}
