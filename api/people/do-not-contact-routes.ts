import { z } from 'zod';
import { AndanteError } from '../../core/errors.js';
import { encodingSchema } from '../../core/files/encoding.js';
import { ImportReport, importReportSchema } from '../../core/files/import-report.js';
import { openTables } from '../../core/files/table.js';
import { archiveQuery } from '../../core/inbox/archive.js';
import { importInvitations } from '../../core/inbox/import-invitations.js';
import { importedPeople } from '../../core/lists/import/leads.js';
import { columnsQuery } from '../../core/lists/import/roles.js';
import { readLeads } from '../../core/lists/import/rows.js';
import { parseAddress } from '../../core/people/address.js';
import { addBans } from '../../core/people/do-not-contact.js';
import { importPeople } from '../../core/people/import.js';
import { aboutPersonSchema } from '../../core/people/person.js';
import { listBans, type NewBan, removeBan } from '../../core/people/store/do-not-contact.js';
import { aboutPerson, findPeopleOf } from '../../core/people/store/people.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { companyKey } from '../../core/wording/same-company.js';
import { parseAddresses } from '../crawl/campaign.js';
import { route } from '../http/route.js';
import { found, idParams, nameSchema } from '../http/schemas.js';

function companyBan(company: string): NewBan {
  const address = /linkedin\.com|^urn:/i.test(company) ? parseAddress(company) : undefined;
  const key = companyKey(
    address?.kind === 'company' ? (address.companyId ?? address.companySlug ?? '') : address ? '' : company,
  );
  if (key) return { company, companyKey: key };
  throw new AndanteError(
    'invalid_address',
    `"${company}" is not a company's name, id or address.`,
    'Put people under `people`.',
  );
}

export const doNotContactRoutes = [
  route({
    method: 'POST',
    path: '/do-not-contact',
    name: 'addDoNotContact',
    needs: 'write_with_approval',
    summary: 'Forbid all contact with people, or with everyone at companies',
    body: z
      .strictObject({
        people: z.array(z.string()).max(1000).default([]).describe('Profile addresses or ids.'),
        companies: z.array(nameSchema).max(1000).default([]).describe('Names, ids or addresses.'),
        note: z.string().max(1000).optional(),
      })
      .refine(
        ({ people, companies }) => people.length + companies.length > 0,
        'Expected `people` or `companies`',
      ),
    data: z.object({ added: z.number() }),
    handle: ({ store, tenant, body: { people, companies, note } }) =>
      store.transact(async (tx) => {
        const personIds = await importPeople(tx, tenant.id, parseAddresses(people, 'people'));
        const bans = [
          ...personIds.flatMap((personId) => (personId ? { personId } : [])),
          ...companies.map(companyBan),
        ];
        return {
          added: await addBans(
            tx,
            tenant.id,
            bans.map((ban) => ({ ...ban, note })),
          ),
        };
      }),
  }),
  route({
    method: 'POST',
    path: '/imports/do-not-contact',
    name: 'importDoNotContact',
    summary: 'Forbid all contact with the people in a lead file',
    query: z.strictObject({ encoding: encodingSchema, profileColumn: columnsQuery.shape.profileColumn }),
    takesFile: true,
    data: importReportSchema,
    async handle({ store, tenant, query, file }) {
      const opened = await openTables(file(), query.encoding);
      return store.transact(async (tx) => {
        const report = new ImportReport(opened.warnings);
        // Whoever is in the file has said no, whether or not a filter hides their row.
        const { rows } = await readLeads(
          opened,
          { profileColumn: query.profileColumn },
          { withHidden: true },
        );
        for await (const batch of importedPeople(tx, tenant.id, rows, report)) {
          report.imported += await addBans(
            tx,
            tenant.id,
            batch.map(({ personId }) => ({ personId })),
          );
        }
        return report;
      });
    },
  }),
  route({
    method: 'GET',
    path: '/do-not-contact',
    name: 'listDoNotContact',
    summary: 'List who may not be contacted',
    query: pageQuery,
    data: z.object({
      entries: z.array(
        z.object({
          id: z.string(),
          person: aboutPersonSchema.nullable(),
          company: z.string().nullable(),
          note: z.string().nullable(),
          createdAt: timestamp,
        }),
      ),
      nextCursor,
    }),
    async handle({ store, tenant, query }) {
      const { rows, nextCursor } = await listBans(store.db, tenant.id, query);
      const people = await findPeopleOf(store.db, 'doNotContact', rows);
      return {
        entries: rows.map((ban) => {
          const person = people.get(ban.id);
          return { ...ban, person: person ? aboutPerson(person) : null };
        }),
        nextCursor,
      };
    },
  }),
  route({
    method: 'DELETE',
    path: '/do-not-contact/:id',
    name: 'removeDoNotContact',
    summary: 'Allow contact again',
    params: idParams,
    data: z.object({ id: z.string() }),
    handle: ({ store, tenant, params }) =>
      found(removeBan(store.db, tenant.id, params.id), 'entry', '/api/do-not-contact'),
  }),
  route({
    method: 'POST',
    path: '/imports/invitations',
    name: 'importInvitations',
    summary: "Import Invitations.csv from LinkedIn's data archive as history",
    description: "Someone who was invited within a campaign's cooldown is then skipped by it.",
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
