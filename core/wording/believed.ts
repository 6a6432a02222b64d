import type { LeadFacts } from '../lists/lead.js';
import { nameKey } from '../text.js';
import { isOtherPerson } from './same-person.js';
import { type Addressee, trustedSource, valuesOf } from './values.js';

// What follows when the owner believes LinkedIn and not the list.

/** The row as it should be shown: with the profile's name or job, where that is believed. */
export function believedFacts(addressee: Addressee): LeadFacts {
  const values = valuesOf(addressee, '');
  const given = (name: string): string | null => values.get(nameKey(name))?.given ?? null;
  return {
    ...addressee.facts,
    ...(trustedSource(addressee, 'name') === 'linkedin' && {
      firstName: given('firstName'),
      lastName: given('lastName'),
    }),
    ...(trustedSource(addressee, 'job') === 'linkedin' && {
      company: given('company'),
      title: given('title'),
    }),
  };
}

/** If the profile is believed and is not of the person whom the row names, this gives the lead with only what the owner has typed in. */
export function withoutOthersRow(addressee: Addressee): Addressee | undefined {
  const { facts, profile } = addressee;
  if (!profile || trustedSource(addressee, 'name') !== 'linkedin' || !isOtherPerson(facts, profile))
    return undefined;
  const typed = (name: 'company' | 'title'): string | null =>
    facts.corrected?.includes(name) ? facts[name] : null;
  const fields = Object.entries(facts.fields).filter(([name]) =>
    facts.correctedFields?.includes(nameKey(name)),
  );
  return {
    ...addressee,
    facts: {
      ...facts,
      company: typed('company'),
      title: typed('title'),
      details: {},
      fields: Object.fromEntries(fields),
    },
  };
}
