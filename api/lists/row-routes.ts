import { z } from 'zod';
import { leadSchema } from '../../core/lists/lead.js';
import { presentLead } from '../../core/lists/present-lead.js';
import { type ListedLead, listLeads } from '../../core/lists/store/lists.js';
import { rowsWithWords } from '../../core/lists/store/rows.js';
import {
  correctRow,
  NO_SUCH_ROW,
  removeRow,
  rowChangeSchema,
  versionOfRow,
} from '../../core/outreach/edits/row-changes.js';
import { findBanned } from '../../core/people/do-not-contact.js';
import { profileSchema } from '../../core/people/person.js';
import { personSearchSchema } from '../../core/people/search/person-search.js';
import { findPerson } from '../../core/people/store/people.js';
import { withProfiles } from '../../core/people/store/profiles.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { givenVersion, versionSchema } from '../../core/version.js';
import { deletionRoutes } from '../deletions/deletion-routes.js';
import { type Call, route } from '../http/route.js';
import { idParams, personParam, personRefOf, withQuery } from '../http/schemas.js';
import { getList, listSchema } from './routes.js';

const rowParams = idParams.extend({
  person: personParam,
});

const rowSchema = leadSchema
  .extend({
    version: versionSchema,
    doNotContact: z.boolean().describe('Whether the person or their company is on the do-not-contact list.'),
    profile: profileSchema
      .nullable()
      .optional()
      .describe('Included with `with=profile`. It is null if the profile has not been read.'),
    profileReadAt: timestamp.nullable().optional(),
  })
  .meta({ title: 'ListRow' });

function presentRow(row: ListedLead, banned: ReadonlySet<string>): z.infer<typeof rowSchema> {
  return {
    ...presentLead(row.personId, row.facts, row.person),
    version: versionOfRow(row),
    doNotContact: banned.has(row.personId),
  };
}

async function locateRow(call: Call<z.infer<typeof rowParams>>): Promise<[listId: string, personId: string]> {
  const list = await getList(call, call.params.id);
  const person = await findPerson(call.store.db, call.tenant.id, personRefOf(call.params.person));
  if (!person) throw NO_SUCH_ROW;
  return [list.id, person.id];
}

export const rowRoutes = [
  route({
    method: 'GET',
    path: '/lists/:id/leads',
    name: 'listLeads',
    summary: "List or search a list's leads",
    params: idParams,
    query: pageQuery.extend({
      q: personSearchSchema.describe(
        'A name in any usual spelling, a profile URL, id or email, or words of any column.',
      ),
      with: withQuery,
    }),
    data: z.object({ list: listSchema, leads: z.array(rowSchema), nextCursor }),
    async handle(call) {
      const list = await getList(call, call.params.id);
      const { rows, nextCursor } = await listLeads(
        call.store.db,
        list.id,
        call.query,
        rowsWithWords(call.query.q),
      );
      const banned = await findBanned(
        call.store.db,
        call.tenant.id,
        rows.map(({ personId }) => personId),
      );
      const leads = rows.map((row) => presentRow(row, banned));
      return { list, leads: call.query.with ? await withProfiles(call.store.db, leads) : leads, nextCursor };
    },
  }),
  route({
    method: 'PATCH',
    path: '/lists/:id/leads/:person',
    name: 'correctLead',
    summary: "Correct a lead's values, in a list and in the campaigns that use it",
    description:
      'Omitted values stay as they are, and null clears a value. A template field that holds the same value changes with it.',
    params: rowParams,
    body: rowChangeSchema.extend({ version: givenVersion }),
    data: z.object({ lead: rowSchema }),
    async handle(call) {
      const [listId, personId] = await locateRow(call);
      const { version, ...change } = call.body;
      return call.store.transact(async (tx) => {
        await correctRow(tx, listId, personId, change, version);
        const [row] = (await listLeads(tx.db, listId, { limit: 1 }, personId)).rows;
        if (!row) throw NO_SUCH_ROW;
        return { lead: presentRow(row, await findBanned(tx.db, call.tenant.id, [personId])) };
      });
    },
  }),
  ...deletionRoutes({
    path: '/lists/:id/leads/:person',
    name: 'removeLead',
    summary: 'Remove a lead from a list, and stop it in the campaigns that use that list',
    params: rowParams,
    data: z.object({
      personId: z.string(),
      stopped: z.number().describe('The number of campaigns in which the lead was stopped.'),
    }),
    async prepare(call) {
      const [listId, personId] = await locateRow(call);
      return async (tx) => ({ personId, stopped: await removeRow(tx, listId, personId) });
    },
    reply: (_call, removed) => removed,
  }),
];
