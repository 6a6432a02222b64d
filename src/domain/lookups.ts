import { z } from 'zod';
import type { Direction } from './messaging.js';
import type { PeopleFilters } from './people-search.js';
import { aboutPersonSchema, type PersonRef, personCardSchema, profileSchema } from './person.js';

export interface ProfileLookup {
  person: PersonRef;
  contact: boolean;
  followers: boolean;
  endorsements: boolean;
}

export const profileResultSchema = z.object({ personId: z.string(), profile: profileSchema });

export interface PeopleSearch {
  filters: PeopleFilters;
  start: number;
  count: number;
}

export const searchResultSchema = z.object({
  results: z.array(personCardSchema.extend({ personId: z.string() })),
  anonymous: z.number().describe('Hits on this page that LinkedIn shows only as "LinkedIn Member".'),
  total: z.number().nullable().describe("LinkedIn's estimate. It serves at most 1,000."),
  nextCursor: z.string().nullable(),
});

export interface InvitationList {
  direction: Direction;
  start: number;
  count: number;
}

export const invitationsResultSchema = z.object({
  invitations: z.array(
    z.object({
      id: z.string(),
      note: z.string().nullable(),
      sentAt: z.string().nullable(),
      person: aboutPersonSchema,
    }),
  ),
  nextCursor: z.string().nullable(),
});
