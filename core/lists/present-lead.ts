import type { z } from 'zod';
import { profileUrl } from '../people/person.js';
import type { PersonSummary } from '../people/store/people.js';
import type { LeadFacts, leadSchema } from './lead.js';

export function presentLead(
  personId: string,
  { details, ...lead }: LeadFacts,
  person: PersonSummary,
): z.infer<typeof leadSchema> {
  const names = (lead.firstName ?? lead.lastName) ? lead : person;
  return {
    ...person,
    ...lead,
    ...details,
    personId,
    firstName: names.firstName,
    lastName: names.lastName,
    profileUrl: profileUrl(person),
  };
}
