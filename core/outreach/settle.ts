import { changedFacts } from '../lists/changed-facts.js';
import type { ListFields } from '../lists/field-roles.js';
import type { LeadFacts } from '../lists/lead.js';
import { nameKey } from '../text.js';
import type { Source, Subject } from '../wording/trust.js';
import { noteOnTimeline } from './lead-ending.js';
import type { LeadReason } from './outreach.js';
import { placesOf } from './sequence.js';
import { saveLead } from './store/leads.js';
import { type Addressing, wordingFor } from './texts/lead-text.js';

const SUBJECTS = { firstName: 'name', lastName: 'name', company: 'job', title: 'job' } as const;

export type Correction = Partial<Record<keyof typeof SUBJECTS, string>> & { fields?: Record<string, string> };

/** A name or a company that the owner has typed is not checked against the profile again. */
export function corrected(list: ListFields, facts: LeadFacts, { fields, ...values }: Correction): LeadFacts {
  const names = Object.keys(values) as (keyof typeof SUBJECTS)[];
  const vouched = names.filter(
    (name) => (name === 'firstName' || name === 'company') && values[name] !== facts[name],
  );
  return {
    ...changedFacts(list, facts, { ...values, fields }),
    corrected: [...new Set([...(facts.corrected ?? []), ...names])],
    correctedFields: [
      ...new Set([...(facts.correctedFields ?? []), ...Object.keys(fields ?? {}).map(nameKey)]),
    ],
    settled: { ...facts.settled, ...Object.fromEntries(vouched.map((name) => [SUBJECTS[name], 'list'])) },
  };
}

export function subjectOf(reason: LeadReason | null): Subject | undefined {
  return reason === 'name_mismatch' ? 'name' : reason === 'company_mismatch' ? 'job' : undefined;
}

/** Settles a mismatch. Returns false if the lead stays held for it, since its text has values that were meant for someone else. */
export async function believe(
  context: Addressing,
  subject: Subject,
  source: Exclude<Source, 'neither'>,
): Promise<boolean> {
  const { tx, settings, lead } = context;
  if (lead.facts.settled?.[subject] !== source)
    noteOnTimeline(tx, lead, { what: `settled: trust_${source}` });
  lead.facts = { ...lead.facts, settled: { ...lead.facts.settled, [subject]: source } };
  const place = placesOf(settings.steps).get(lead.stepId ?? '');
  const wording = place && (await wordingFor(context, place));
  const hold = wording && 'reason' in wording && wording.reason === lead.reason ? wording : undefined;
  await saveLead(
    tx,
    hold ? { ...lead, message: hold.message } : { ...lead, status: 'active', reason: null, message: null },
  );
  return !hold;
}
