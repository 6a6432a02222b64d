import { z } from 'zod';
import { notFound } from '../errors.js';
import type { Db } from '../store/database.js';
import { parsePersonAddress } from './address.js';
import type { PersonRef } from './person.js';
import { findPerson } from './store/people.js';

// A user's own program, such as a CRM, can name a person by its own id for them, written as `external:ID`.

export const externalIdSchema = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .regex(/^\P{Cc}*$/u, 'Expected one line');

const personIdSchema = z.guid();

const NO_SUCH_EXTERNAL_ID = notFound('person with this external id', '/api/people');

export function externalIdIn(text: string): string | undefined {
  return /^external:(.*)$/is.exec(text)?.[1]?.trim();
}

/** The LinkedIn ids in a URL, or those of the person whom `external:ID` names. */
export async function linkedInIdsOf(db: Db, tenantId: string, address: string): Promise<PersonRef> {
  return parsePersonAddress(await withoutExternalId(db, tenantId, address));
}

/** Replaces `external:ID` or a personId with a LinkedIn id of that person, and leaves any other text as it is. */
export async function withoutExternalId(db: Db, tenantId: string, address: string): Promise<string> {
  const externalId = externalIdIn(address);
  if (externalId === undefined && !personIdSchema.safeParse(address).success) return address;
  const person = await findPerson(db, tenantId, externalId === undefined ? { id: address } : { externalId });
  const id = person?.memberId ?? person?.publicId ?? person?.salesNavId;
  if (!id) throw externalId === undefined ? notFound('stored person', '/api/people') : NO_SUCH_EXTERNAL_ID;
  return id;
}

/** A person can have several, such as after a merge. A lead shows the one that it was sent with, for as long as that is theirs. */
export function externalIdOf(externalIds: readonly string[], ofLead?: string | null): string | null {
  return externalIds.find((id) => id === ofLead) ?? externalIds.at(-1) ?? null;
}
