import { changedFacts } from '../lists/changed-facts.js';
import type { ListFields } from '../lists/field-roles.js';
import type { LeadFacts } from '../lists/lead.js';
import type { Source, Subject } from '../wording/trust.js';
import type { LeadReason } from './outreach.js';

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
    settled: { ...facts.settled, ...Object.fromEntries(vouched.map((name) => [SUBJECTS[name], 'list'])) },
  };
}

export function subjectOf(reason: LeadReason | null): Subject | undefined {
  return reason === 'name_mismatch' ? 'name' : reason === 'company_mismatch' ? 'job' : undefined;
}

export function settledFor(
  facts: LeadFacts,
  subject: Subject,
  source: Exclude<Source, 'neither'>,
): LeadFacts {
  return { ...facts, settled: { ...facts.settled, [subject]: source } };
}
