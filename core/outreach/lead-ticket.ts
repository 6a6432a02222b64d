import type { Ticket } from '../queue/entry.js';
import type { OutreachSettings } from './outreach.js';
import { isMessage, placesOf } from './sequence.js';
import type { Lead } from './store/leads.js';

/** A lead's place in its sender's queue. A like or a follow does not make the invitation after it a follow-up. */
export function ticketOf({ steps }: OutreachSettings, lead: Lead): Ticket {
  const wasMessaged = [...placesOf(steps).values()].some(
    ({ id, step }) => isMessage(step) && id in lead.passed,
  );
  const { stepSince, acceptedAt } = lead;
  return {
    class: lead.invitation || wasMessaged ? 'follow_up' : 'first_approach',
    dueSince: acceptedAt && acceptedAt > stepSince ? acceptedAt : stepSince,
  };
}
