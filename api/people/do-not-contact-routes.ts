import { z } from 'zod';
import { endBannedActions } from '../../core/actions/end-banned.js';
import { AndanteError } from '../../core/errors.js';
import { encodingSchema } from '../../core/files/encoding.js';
import { importReportSchema } from '../../core/files/import-report.js';
import { openTables } from '../../core/files/table.js';
import { archiveQuery } from '../../core/inbox/archive.js';
import { importInvitations } from '../../core/inbox/import-invitations.js';
import { importBans } from '../../core/lists/import/bans.js';
import { columnsQuery } from '../../core/lists/import/roles.js';
import { startBanLookup } from '../../core/people/ban-lookup.js';
import { type BanMatches, findBanMatches } from '../../core/people/ban-matches.js';
import { companiesIn, resolvedCompanySchema } from '../../core/people/company-bans.js';
import { addBans } from '../../core/people/do-not-contact.js';
import { withoutExternalId } from '../../core/people/external-ids.js';
import { importPeople } from '../../core/people/import.js';
import { aboutPersonSchema } from '../../core/people/person.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import type { Ban } from '../../core/people/store/do-not-contact.js';
import { findBans, listBans, removeBan } from '../../core/people/store/do-not-contact.js';
import { aboutPerson, findByIds, findPeopleOf } from '../../core/people/store/people.js';
import { type Resolved, resolveCompanies, resolvePeople } from '../../core/people/typed-bans.js';
import { readCompany } from '../../core/people/typed-company.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import type { Call } from '../http/route.js';
import { route } from '../http/route.js';
import { found, idParams, nameSchema } from '../http/schemas.js';
import { watchWhileItMayEnd } from '../jobs/direct-call.js';

const entrySchema = z.object({
  id: z.string(),
  person: aboutPersonSchema.nullable(),
  company: z.string().nullable().describe('The company as it was typed.'),
  companies: z
    .array(z.string())
    .describe('The companies that `company` names. There are several if it is a list.'),
  resolvedTo: resolvedCompanySchema
    .nullable()
    .describe("The company's page. Null if the entry matches by name only."),
  pending: z
    .boolean()
    .describe('True until the entry is looked up on LinkedIn. The lookup happens before any write.'),
  matches: z.number().describe('The number of stored people that the entry matches.'),
  warning: z
    .string()
    .nullable()
    .describe('Why the entry may not block the people you meant, and how to fix it.'),
  note: z.string().nullable(),
  createdAt: timestamp,
});
type Entry = z.infer<typeof entrySchema>;

async function presentBans({ store, tenant }: Call, bans: readonly Ban[]): Promise<Entry[]> {
  const people = await findPeopleOf(store.db, 'doNotContact', bans);
  const matches = await findBanMatches(store.db, tenant.id, bans, people);
  return bans.map((ban, index) => {
    const person = people.get(ban.id);
    return {
      ...ban,
      ...(matches[index] as BanMatches),
      companies: ban.company ? companiesIn(ban) : [],
      pending: ban.needsLookup,
      person: person ? aboutPerson(person) : null,
    };
  });
}

/** One text that is refused refuses the whole request. */
function allResolved<Meaning>(results: readonly Resolved<Meaning>[], field: string): Meaning[] {
  return results.flatMap((result, index) => {
    if (!(result instanceof AndanteError)) return result;
    const { code, message, action } = result;
    const path = `${field}.${index}`;
    throw new AndanteError(code, `body.${path}: ${message} Nothing was added.`, action).at(
      path,
      `${message} ${action}`,
    );
  });
}

/** A company's URL that LinkedIn does not know would give its owner a false sense of safety. */
async function refuseUnmatchable({ store, tenant }: Call, lookedUp: readonly Entry[]): Promise<void> {
  const unknown = lookedUp.filter(
    ({ company, resolvedTo, pending }) =>
      !pending && !resolvedTo && readCompany(company ?? '').kind === 'page',
  );
  for (const { id } of unknown) await store.transact((tx) => removeBan(tx.db, tenant.id, id));
  if (unknown.length > 0)
    throw new AndanteError(
      'invalid_address',
      `LinkedIn has no company at ${unknown.map(({ company }) => company).join(', ')}. Any other entries were added.`,
      "Copy the URL of the company's page, or give its name.",
    );
}

export const doNotContactRoutes = [
  route({
    method: 'POST',
    path: '/do-not-contact',
    name: 'addDoNotContact',
    needs: 'write_with_approval',
    summary: 'Add people or companies to the do-not-contact list',
    body: z
      .strictObject({
        people: z
          .array(z.string())
          .max(1000)
          .default([])
          .describe('Profile URLs or ids, `external:ID`, or the emails of known people. A name is rejected.'),
        companies: z
          .array(nameSchema)
          .max(1000)
          .default([])
          .describe('Names, LinkedIn URLs or ids, websites or email domains.'),
        note: z.string().max(1000).optional(),
      })
      .refine(
        ({ people, companies }) => people.length + companies.length > 0,
        'Expected `people` or `companies`',
      ),
    data: z.object({
      added: z.number(),
      entries: z
        .array(entrySchema)
        .describe('The entries, with what each one resolved to and how many stored people it matches.'),
    }),
    async handle(call) {
      const { store, tenant, body } = call;
      const named: string[] = [];
      for (const text of body.people) named.push(await withoutExternalId(store.db, tenant.id, text));
      const people = allResolved(await resolvePeople(store.db, tenant.id, named), 'people');
      const companies = allResolved(await resolveCompanies(store.db, tenant.id, body.companies), 'companies');
      const { addedIds, jobId } = await store.transact(async (tx) => {
        const personIds = await importPeople(tx, tenant.id, people);
        const bans = [...personIds.flatMap((personId) => (personId ? { personId } : [])), ...companies];
        const addedIds = await addBans(
          tx,
          tenant.id,
          bans.map((ban) => ({ ...ban, note: body.note })),
        );
        const stored = await findBans(tx.db, tenant.id, bans);
        const isPending = stored.some(({ needsLookup }) => needsLookup);
        return { addedIds, jobId: isPending ? await startBanLookup(tx, tenant.id) : undefined };
      });
      if (jobId) await watchWhileItMayEnd(store, jobId);
      await store.transact((tx) => endBannedActions(tx, tenant.id));
      const refs = await findByIds(store.db, tenant.id, people);
      const bans = await findBans(store.db, tenant.id, [
        ...refs.map(({ id }) => ({ personId: id })),
        ...companies,
      ]);
      const entries = await presentBans(call, bans);
      // Only what this request added may be taken back, since its key may have no right to remove a ban.
      await refuseUnmatchable(
        call,
        entries.filter(({ id }) => addedIds.includes(id)),
      );
      return { added: addedIds.length, entries };
    },
  }),
  route({
    method: 'POST',
    path: '/imports/do-not-contact',
    name: 'importDoNotContact',
    summary: 'Add the people and companies in a file to the do-not-contact list',
    query: z.strictObject({ encoding: encodingSchema, profileColumn: columnsQuery.shape.profileColumn }),
    takesFile: true,
    data: importReportSchema,
    async handle({ store, tenant, query, file }) {
      const opened = await openTables(file(), query.encoding);
      const report = await store.transact((tx) =>
        importBans(tx, tenant.id, opened, { profileColumn: query.profileColumn }),
      );
      await store.transact((tx) => endBannedActions(tx, tenant.id));
      return report;
    },
  }),
  route({
    method: 'GET',
    path: '/do-not-contact',
    name: 'listDoNotContact',
    summary: 'List or search the do-not-contact entries, newest first',
    query: pageQuery.extend({
      q: personSearchSchema.describe(
        "A person's name, profile URL, id or email, or words of the company or the note.",
      ),
      kind: z.enum(['person', 'company']).optional(),
    }),
    data: z.object({
      entries: z.array(entrySchema),
      nextCursor,
    }),
    async handle(call) {
      const { rows, nextCursor } = await listBans(call.store.db, call.tenant.id, call.query);
      return { entries: await presentBans(call, rows), nextCursor };
    },
  }),
  route({
    method: 'DELETE',
    path: '/do-not-contact/:id',
    name: 'removeDoNotContact',
    summary: 'Remove a do-not-contact entry',
    params: idParams,
    data: z.object({ id: z.string() }),
    handle: ({ store, tenant, params }) =>
      found(
        store.transact((tx) => removeBan(tx.db, tenant.id, params.id)),
        'entry',
        '/api/do-not-contact',
      ),
  }),
  route({
    method: 'POST',
    path: '/imports/invitations',
    name: 'importInvitations',
    summary: "Import Invitations.csv from LinkedIn's data archive as history",
    description: 'A campaign then skips anyone who was invited within its cooldown.',
    headers: ['X-User-Id'],
    query: archiveQuery,
    takesFile: true,
    data: importReportSchema,
    async handle(call) {
      const [account, file] = [await call.account(), await openTables(call.file(), call.query.encoding)];
      return call.store.transact((tx) => importInvitations(tx, account, file, call.query.owner));
    },
  }),
];
