import { externalIdOf } from '../people/external-ids.js';
import { aboutPerson, findPeopleOf } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import type { AboutLead, EventSubject, LeadReportType } from '../webhooks/lead-events.js';
import { writeEvent } from '../webhooks/record-event.js';
import { type ChangedLead, findLeadOfEvent, lockLeadsOfPerson, reviseLeads } from './store/lead-reports.js';
import type { Lead } from './store/leads.js';

// No code decides to emit a lead's state. The store says which rows it has written, and each is compared with its last report.

function aboutLead(
  { id, campaignId, stepId, facts }: Pick<Lead, 'id' | 'campaignId' | 'stepId' | 'facts'>,
  externalIds: readonly string[],
): AboutLead {
  const externalId = externalIdOf(externalIds, facts.details.externalId);
  return { campaignId, leadId: id, stepId, externalId, fields: facts.fields };
}

function eventFor({ status, reason, endedAt, stageBefore }: ChangedLead): LeadReportType {
  if (stageBefore === [status, reason].filter(Boolean).join(' ')) return 'lead_updated';
  if (endedAt) return 'lead_ended';
  if (status === 'held') return 'lead_held';
  if (status === 'paused') return 'lead_paused';
  return stageBefore === null ? 'lead_started' : 'lead_resumed';
}

/** It looks just before the commit, so a lead that changes several times in one transaction has one event. */
export function reportLeads(tx: Tx, ids: readonly string[]): void {
  if (ids.length === 0) return;
  tx.beforeCommit(async () => {
    const leads = await reviseLeads(tx, ids);
    if (leads.length === 0) return;
    const people = await findPeopleOf(tx.db, 'campaignLeads', leads);
    for (const lead of leads) {
      const { tenantId, reportingAccountId: accountId, revision, status, reason, message, sender } = lead;
      const person = people.get(lead.id);
      if (!person) continue;
      await writeEvent(tx, { tenantId, accountId }, eventFor(lead), {
        ...aboutLead(lead, person.externalIds),
        revision,
        status,
        reason,
        message,
        sender,
        invitedAt: lead.invitedAt?.toISOString() ?? null,
        acceptedAt: lead.acceptedAt?.toISOString() ?? null,
        repliedAt: lead.repliedAt?.toISOString() ?? null,
        endedAt: lead.endedAt?.toISOString() ?? null,
        person: aboutPerson(person),
      });
    }
  });
}

/** After a merge, or a change to the person's external ids. */
export async function reportLeadsOfPerson(tx: Tx, personId: string): Promise<void> {
  reportLeads(
    tx,
    (await lockLeadsOfPerson(tx, personId)).map(({ id }) => id),
  );
}

/** Call it just before the commit, while the person's leads still exist. */
export async function reportDeletionOfLeads(tx: Tx, personId: string): Promise<void> {
  for (const lead of await lockLeadsOfPerson(tx, personId)) {
    const { id: leadId, campaignId, nextRevision: revision, tenantId, reportingAccountId: accountId } = lead;
    await writeEvent(tx, { tenantId, accountId }, 'lead_deleted', {
      campaignId,
      leadId,
      revision,
      status: 'deleted',
    });
  }
}

/** An event about someone who is no lead still has their external id, if they have one. */
export async function describeLeadOfEvent(tx: Tx, subject: EventSubject): Promise<Partial<AboutLead>> {
  const found = await findLeadOfEvent(tx.db, subject);
  if (found && found.id !== null) return aboutLead(found, found.externalIds);
  const externalId = externalIdOf(found?.externalIds ?? []);
  return externalId ? { externalId } : {};
}
