import type { z } from 'zod';
import { profileUrl } from '../people/person.js';
import type { Remarks } from '../people/remarks.js';
import type { PersonSummary } from '../people/store/people.js';
import type { LeadFacts, leadSchema } from './lead.js';

export function presentLead(
  personId: string,
  {
    details,
    corrected: _corrected,
    correctedFields: _correctedFields,
    settled: _settled,
    ...lead
  }: LeadFacts,
  person: PersonSummary & Remarks,
): z.infer<typeof leadSchema> {
  const names = (lead.firstName ?? lead.lastName) ? lead : person;
  return {
    ...person,
    ...lead,
    ...details,
    personId,
    memberId: person.memberId ?? details.memberId ?? null,
    firstName: names.firstName,
    lastName: names.lastName,
    profileUrl: profileUrl(person),
  };
}
