import type { LeadReason, LeadStatus } from '../outreach/outreach.js';
import type { AboutPerson } from '../people/person.js';

// The typed client exports these, so this file imports only types.

/** What every event about a campaign's lead has. */
export interface AboutLead {
  campaignId: string;
  leadId: string;
  /** The step of an action. Otherwise the step that the lead is on or ended at, or null after the last one. */
  stepId: string | null;
  externalId: string | null;
  fields: Record<string, string>;
}

/** What an event says by which its lead can be found. */
export interface EventSubject {
  personId: string;
  accountId: string | null;
  leadId?: string;
  campaignId?: string | null;
  jobId?: string;
}

/** A lead's whole state. Of two reports with one `leadId`, that with the higher `revision` is the later. */
export interface LeadReport extends AboutLead {
  revision: number;
  status: LeadStatus;
  reason: LeadReason | null;
  message: string | null;
  sender: string | null;
  invitedAt: string | null;
  acceptedAt: string | null;
  repliedAt: string | null;
  endedAt: string | null;
  person: AboutPerson;
}

/** The person was erased, so it says nothing of them. No report of the lead is later. */
export type LeadDeletion = Pick<LeadReport, 'campaignId' | 'leadId' | 'revision'> & { status: 'deleted' };

export const LEAD_REPORTS = [
  'lead_started',
  'lead_held',
  'lead_paused',
  'lead_resumed',
  'lead_ended',
  'lead_updated',
] as const;
export type LeadReportType = (typeof LEAD_REPORTS)[number];

/**
 * Keeps the latest state of each lead in `leads`, by its `leadId`. Pass it the `data` of every event, in any order and any number
 * of times. It returns the new state, or nothing if the event was stale or reports no lead's state.
 */
export function applyLeadEvent(
  leads: Map<string, LeadReport | LeadDeletion>,
  data: object,
): LeadReport | LeadDeletion | undefined {
  if (!('leadId' in data && 'revision' in data)) return undefined;
  const report = data as LeadReport | LeadDeletion;
  if (report.revision <= (leads.get(report.leadId)?.revision ?? 0)) return undefined;
  leads.set(report.leadId, report);
  return report;
}
