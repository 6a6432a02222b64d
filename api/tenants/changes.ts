import { z } from 'zod';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { allows } from '../../core/tenants/scope.js';
import { insertChange, listChanges } from '../../core/tenants/store/changes.js';
import { type Call, type Route, route, scopeNeededBy } from '../http/route.js';
import { idParams, isId } from '../http/schemas.js';

/** What they delete must leave no id behind. */
const ERASES = /^DELETE \/(people|accounts)\//;

/** What its path names, or else what its reply shows. */
function subjectOf({ params }: Call, reply: unknown): string | null {
  const shown = Object.values(reply ?? {}).map((value) => value?.id ?? value);
  return [...Object.values(params ?? {}), ...shown].find(isId) ?? null;
}

/** After a call that succeeded. `given` is its body as it came, with no defaults filled in. */
export async function noteChange(called: Route, call: Call, given: unknown, reply: unknown): Promise<void> {
  if (called.method === 'GET' || called.storesNothing || allows('read', scopeNeededBy(called))) return;
  const { store, tenant } = call;
  await insertChange(store.db, {
    tenantId: tenant.id,
    keyId: tenant.keyId,
    madeBy: tenant.keyName,
    operation: called.name,
    about: ERASES.test(`${called.method} ${called.path}`) ? null : subjectOf(call, reply),
    fields: called.method === 'PATCH' ? Object.keys(given ?? {}) : [],
    createdAt: new Date(store.clock.now()),
  });
}

const changeSchema = z.object({
  id: z.string(),
  madeBy: z.string().describe("The key's name."),
  keyId: z.string(),
  operation: z.string().describe("The route's operation id, such as `editCampaign`."),
  about: z.string().nullable().describe('The id of what it made or changed.'),
  name: z.string().nullable().describe('Of that campaign, list, account or key.'),
  fields: z.array(z.string()).describe('Those that an edit gave.'),
  createdAt: timestamp,
});

export const changeRoutes = [
  route({
    method: 'GET',
    path: '/changes',
    name: 'listChanges',
    summary: 'List who made, changed, approved or sent what, newest first',
    description: 'Without `about`, a key that is limited to some accounts gets only its own.',
    query: pageQuery.extend({
      about: idParams.shape.id.optional().describe('The id of a campaign, list, account, person or action.'),
    }),
    data: z.object({ changes: z.array(changeSchema), nextCursor }),
    async handle({ store, tenant, reach, query }) {
      const keyId = reach.accountIds && !query.about ? tenant.keyId : undefined;
      const by = { tenantId: tenant.id, about: query.about, keyId };
      const { rows, nextCursor } = await listChanges(store.db, by, query);
      return { changes: rows, nextCursor };
    },
  }),
];
