import { AndanteError } from '../../errors.js';
import { changedFacts, type FactsChange } from '../../lists/changed-facts.js';
import type { ListFields } from '../../lists/field-roles.js';
import { MOST_FIELDS } from '../../lists/import/fields.js';
import type { LeadFacts } from '../../lists/lead.js';
import { nameKey } from '../../text.js';

// An answer changes the campaign's copy of a row, and never the row, which other campaigns may share.

const OWN_VALUES = ['firstName', 'lastName', 'company', 'title'] as const;

/** Unlike a value that the owner types for a retry, an answered name or company is still checked against the profile. */
export function withAnswer(list: ListFields, facts: LeadFacts, given: FactsChange['fields'] = {}): LeadFacts {
  const values: FactsChange = {};
  const fields: [string, string | null][] = [];
  for (const [name, value] of Object.entries(given)) {
    const own = OWN_VALUES.find((one) => nameKey(one) === nameKey(name));
    if (own) values[own] = value;
    else fields.push([name, value]);
  }
  const answered = new Set([...(facts.answered ?? []), ...Object.keys(given).map(nameKey)]);
  if (answered.size > MOST_FIELDS)
    throw new AndanteError(
      'too_large',
      `Answers can give a lead at most ${MOST_FIELDS} fields.`,
      'Send only those that the sequence uses.',
    );
  return {
    ...changedFacts(list, facts, { ...values, fields: Object.fromEntries(fields) }),
    corrected: facts.corrected?.filter((name) => !(name in values)),
    answered: [...answered],
  };
}

/**
 * The part of a change to a `row` that reaches a lead's copy of it. An answered value gives way only to a new value, so sending
 * the row again, or emptying one of its cells, does not undo an answer.
 */
export function sparingAnswers({ answered }: LeadFacts, row: LeadFacts, change: FactsChange): FactsChange {
  if (!answered) return change;
  const reaching = (given: Record<string, string | null>, old: object): Record<string, string | null> => {
    const before = new Map(Object.entries(old).map(([name, value]) => [nameKey(name), value]));
    return Object.fromEntries(
      Object.entries(given).filter(
        ([name, value]) =>
          !answered.includes(nameKey(name)) || (value && value !== before.get(nameKey(name))),
      ),
    );
  };
  const { fields = {}, ...values } = change;
  return { ...reaching(values, { ...row, email: row.details.email }), fields: reaching(fields, row.fields) };
}
