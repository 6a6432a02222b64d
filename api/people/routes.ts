import { z } from 'zod';
import { CRAWL_SOURCES } from '../../core/crawl/crawl.js';
import { type Finding, findPaths } from '../../core/crawl/store/entries.js';
import { INVITATION_STATES } from '../../core/inbox/messaging.js';
import { changeRemarks } from '../../core/people/change-remarks.js';
import { findPeople, peopleQuery } from '../../core/people/find-people.js';
import { jobChangeSchema } from '../../core/people/job-change.js';
import { type Profile, personCardSchema, profileSchema, profileUrl } from '../../core/people/person.js';
import { remarksChangeSchema, remarksSchema, versionOfRemarks } from '../../core/people/remarks.js';
import { findInvitationsOf } from '../../core/people/store/invitations.js';
import { findPerson, type Person } from '../../core/people/store/people.js';
import { findProfile, findRawProfile } from '../../core/people/store/profiles.js';
import { countTags } from '../../core/people/store/remarks.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import type { Db } from '../../core/store/database.js';
import { findJobsInReach, isInReach, type Reach } from '../../core/tenants/store/reach.js';
import { versionSchema } from '../../core/version.js';
import { listJobChanges } from '../../core/watches/store/job-changes.js';
import { route } from '../http/route.js';
import { flag, found, personParam, personRefOf } from '../http/schemas.js';

export const identitySchema = personCardSchema
  .omit({ degree: true })
  .extend({ salesNavId: z.string().nullable(), profileUrl: z.string(), ...remarksSchema.shape });

export const pathSchema = z
  .array(
    identitySchema
      .pick({ publicId: true, firstName: true, lastName: true })
      .extend({ personId: z.string(), source: z.enum(CRAWL_SOURCES) }),
  )
  .describe('The people who led from a seed or a search result to this person.');

const personSchema = identitySchema.extend({
  id: z.string(),
  externalIds: z
    .array(z.string())
    .describe('The external ids that their leads were added with. `external:ID` accepts any of them.'),
  version: versionSchema,
  profileReadAt: timestamp.nullable().describe('Null if their profile has not been read.'),
  foundBy: z.array(z.object({ campaignId: z.string(), path: pathSchema })),
});

function of(personId: string, findings: readonly Finding[]): Finding[] {
  return findings.filter((finding) => finding.personId === personId);
}

/** How the crawls that a key has found these people. A path shows who knows whom, as one account sees it. */
async function findOwnPaths(db: Db, reach: Reach, personIds: readonly string[]): Promise<Finding[]> {
  const findings = await findPaths(db, personIds);
  const own = await findJobsInReach(
    db,
    reach,
    findings.map(({ campaignId }) => campaignId),
  );
  return findings.filter(({ campaignId }) => own.has(campaignId));
}

export const personParams = z.object({
  id: personParam,
});

async function presentPerson(
  db: Db,
  reach: Reach,
  person: Person,
): Promise<{ person: z.infer<typeof personSchema>; profile: Profile | null }> {
  const stored = await findProfile(db, person.id);
  return {
    person: {
      ...person,
      profileUrl: profileUrl(person),
      version: versionOfRemarks(person),
      profileReadAt: stored?.readAt ?? null,
      foundBy: await findOwnPaths(db, reach, [person.id]),
    },
    profile: stored?.profile ?? null,
  };
}

export const peopleRoutes = [
  route({
    method: 'GET',
    path: '/people',
    name: 'listPeople',
    summary: 'List and search stored people',
    query: pageQuery.extend(peopleQuery),
    data: z.object({ people: z.array(personSchema), nextCursor }),
    async handle({ store, tenant, reach, query }) {
      const now = new Date(store.clock.now());
      const { rows, nextCursor } = await findPeople(store.db, tenant.id, query, query, now);
      const findings = await findOwnPaths(
        store.db,
        reach,
        rows.map(({ id }) => id),
      );
      return {
        people: rows.map((person) => ({
          ...person,
          profileUrl: profileUrl(person),
          version: versionOfRemarks(person),
          foundBy: of(person.id, findings),
        })),
        nextCursor,
      };
    },
  }),
  route({
    method: 'GET',
    path: '/people/:id',
    name: 'getPerson',
    summary: 'Show a stored person and their profile, without asking LinkedIn',
    params: personParams,
    query: z.strictObject({ raw: flag.default(false).describe("Adds LinkedIn's raw response.") }),
    data: z.object({
      person: personSchema,
      profile: profileSchema.nullable(),
      invitations: z.array(
        z.object({
          accountId: z.string(),
          direction: z.enum(['in', 'out']),
          state: z.enum(INVITATION_STATES),
          note: z.string().nullable(),
          sentAt: timestamp,
        }),
      ),
      jobChanges: z.array(jobChangeSchema).describe('The latest 100, newest first.'),
      raw: z.unknown().optional(),
    }),
    async handle({ store, tenant, reach, params, query }) {
      const ref = personRefOf(params.id);
      const person = await found(findPerson(store.db, tenant.id, ref), 'stored person', '/api/people');
      return {
        ...(await presentPerson(store.db, reach, person)),
        invitations: (await findInvitationsOf(store.db, person.id)).filter((one) => isInReach(reach, one)),
        jobChanges: (await listJobChanges(store.db, tenant.id, { personId: person.id }, { limit: 100 })).rows,
        raw: query.raw ? await findRawProfile(store.db, person.id) : undefined,
      };
    },
  }),
  route({
    method: 'PATCH',
    path: '/people/:id',
    name: 'updatePerson',
    needs: 'write_with_approval',
    summary: "Set a person's tags, note or outcome",
    description:
      'Omitted fields do not change. The outcomes `not_interested` and `meeting` stop their leads.',
    params: personParams,
    body: remarksChangeSchema,
    data: z.object({ person: personSchema, version: versionSchema }),
    async handle({ store, tenant, reach, keyScope, params, body }) {
      const person = await store.transact((tx) =>
        changeRemarks(tx, tenant.id, personRefOf(params.id), body, { mayClearNo: keyScope === 'write' }),
      );
      return { ...(await presentPerson(store.db, reach, person)), version: versionOfRemarks(person) };
    },
  }),
  route({
    method: 'GET',
    path: '/tags',
    name: 'listTags',
    summary: 'List the tags that people have, the most used first',
    data: z.object({ tags: z.array(z.object({ name: z.string(), people: z.number() })) }),
    handle: async ({ store, tenant }) => ({ tags: await countTags(store.db, tenant.id) }),
  }),
];
