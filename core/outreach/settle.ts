import type { LeadFacts } from '../lists/lead.js';
import { nameKey } from '../text.js';
import type { Source, Subject } from '../wording/trust.js';
import type { LeadReason } from './outreach.js';

const SUBJECTS = { firstName: 'name', lastName: 'name', company: 'job', title: 'job' } as const;

export type Correction = Partial<Record<keyof typeof SUBJECTS, string>> & { fields?: Record<string, string> };

/** A template's `iceBreaker` is the column "Ice breaker", so a value under either name replaces the other. */
function withFields(fields: LeadFacts['fields'], given: LeadFacts['fields'] = {}): LeadFacts['fields'] {
  const columnOf = (name: string): string =>
    Object.hasOwn(fields, name)
      ? name
      : (Object.keys(fields).find((column) => nameKey(column) === nameKey(name)) ?? name);
  return {
    ...fields,
    ...Object.fromEntries(Object.entries(given).map(([name, value]) => [columnOf(name), value])),
  };
}

/** A name or a company that the owner has typed is not checked against the profile again. */
export function corrected(facts: LeadFacts, { fields, ...values }: Correction): LeadFacts {
  const names = Object.keys(values) as (keyof typeof SUBJECTS)[];
  const vouched = names.filter(
    (name) => (name === 'firstName' || name === 'company') && values[name] !== facts[name],
  );
  return {
    ...facts,
    ...values,
    fields: withFields(facts.fields, fields),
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
