import type { z } from 'zod';
import { externalIdOf } from '../people/external-ids.js';
import { profileUrl } from '../people/person.js';
import type { LeadFacts, leadSchema } from './lead.js';
import type { ListedLead } from './store/lists.js';

export function presentLead(
  personId: string,
  {
    details,
    corrected: _corrected,
    correctedFields: _correctedFields,
    settled: _settled,
    ...lead
  }: LeadFacts,
  person: ListedLead['person'],
): z.infer<typeof leadSchema> {
  const names = (lead.firstName ?? lead.lastName) ? lead : person;
  return {
    ...person,
    ...lead,
    ...details,
    personId,
    externalId: externalIdOf(person.externalIds, details.externalId),
    memberId: person.memberId ?? details.memberId ?? null,
    firstName: names.firstName,
    lastName: names.lastName,
    profileUrl: profileUrl(person),
  };
}
