import type { PersonSummary } from '../people/store/people.js';
import { fullName } from '../wording/full-name.js';

/** The archive knows people by public id and the inbox by member id. Within one conversation, a name or being the only one links them. */
export function sameParticipant(
  candidates: readonly (PersonSummary & { personId: string })[],
  person: Partial<PersonSummary>,
  isOnlyOne: boolean,
): string | undefined {
  const name = fullName({ firstName: null, lastName: null, ...person });
  const fitting = candidates.filter(
    (candidate) => isOnlyOne || (name !== '' && fullName(candidate) === name),
  );
  return fitting.length === 1 ? fitting[0]?.personId : undefined;
}
