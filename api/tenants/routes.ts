import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { deleteTenant } from '../../core/deletions/tenant.js';
import { AndanteError } from '../../core/errors.js';
import { DEFAULT_BOOKKEEPING_DAYS } from '../../core/retention/bookkeeping.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { dropFormerRoles } from '../../core/tenants/sql-user/sql-user.js';
import { scriptOf } from '../../core/tenants/sql-user/statements.js';
import { issueKey } from '../../core/tenants/store/api-keys.js';
import { createTenant, getTenant, listTenants, renameTenant } from '../../core/tenants/store/tenants.js';
import { adminRoute } from '../http/route.js';
import { found, idParams, nameSchema } from '../http/schemas.js';
import { shownOnce } from './key-routes.js';
import { adminSql, tenantOf } from './sql-user-routes.js';

export const tenantSchema = z.object({
  retentionDays: z.number().nullable(),
  bookkeepingDays: z.number().nullable(),
  writesHeld: z.boolean(),
  restoredAt: timestamp
    .nullable()
    .describe('When Andante detected a restore. It is set only while that restore holds writes.'),
  id: z.string(),
  name: z.string(),
  sandbox: z.boolean(),
  createdAt: timestamp,
});

export const tenantRoutes = [
  adminRoute({
    method: 'POST',
    path: '/admin/tenants',
    name: 'createTenant',
    summary: 'Create a tenant and its first key',
    headers: ['Idempotency-Key'],
    body: z.strictObject({
      name: nameSchema,
      sandbox: z.boolean().default(false).describe('Its accounts talk only to the simulated LinkedIn.'),
    }),
    status: 201,
    data: z.object({ tenant: tenantSchema, apiKey: shownOnce }),
    async handle({ body, once, store }) {
      const { id, created } = await once(async (tx, id) => {
        await createTenant(tx, { id, ...body, bookkeepingDays: DEFAULT_BOOKKEEPING_DAYS });
        return issueKey(tx, { id: randomUUID(), tenantId: id, name: 'Owner', scope: 'write' });
      });
      return { tenant: await getTenant(store.db, id), apiKey: created?.reveal() ?? null };
    },
  }),
  adminRoute({
    method: 'GET',
    path: '/admin/tenants',
    name: 'listTenants',
    summary: 'List tenants',
    query: pageQuery,
    data: z.object({ tenants: z.array(tenantSchema), nextCursor }),
    async handle({ query, store }) {
      const { rows, nextCursor } = await listTenants(store.db, query);
      return { tenants: rows, nextCursor };
    },
  }),
  adminRoute({
    method: 'POST',
    path: '/admin/tenants/:id/keys',
    name: 'createTenantKey',
    summary: 'Create a key for a tenant, for example after it has lost its keys',
    description:
      "The key has the scope `write` and all accounts. The tenant's other keys keep working until it revokes them.",
    headers: ['Idempotency-Key'],
    params: idParams,
    body: z.strictObject({ name: nameSchema.default('Owner').describe('Who uses the key.') }),
    status: 201,
    data: z.object({ tenant: tenantSchema, keyId: z.string(), apiKey: shownOnce }),
    async handle(call) {
      const tenant = await tenantOf(call);
      const { id, created } = await call.once((tx, id) =>
        issueKey(tx, { id, tenantId: tenant.id, name: call.body.name, scope: 'write' }),
      );
      return { tenant, keyId: id, apiKey: created?.reveal() ?? null };
    },
  }),
  adminRoute({
    method: 'PATCH',
    path: '/admin/tenants/:id',
    name: 'renameTenant',
    summary: 'Rename a tenant',
    params: idParams,
    body: z.strictObject({ name: nameSchema }),
    data: z.object({ tenant: tenantSchema }),
    handle: async ({ store, params, body }) => ({
      tenant: await found(renameTenant(store.db, params.id, body.name), 'tenant', '/api/admin/tenants'),
    }),
  }),
  adminRoute({
    method: 'DELETE',
    path: '/admin/tenants/:id',
    name: 'deleteTenant',
    summary: 'Delete a tenant with all its data, and stop its work',
    description:
      'This cannot be undone. It also deletes the do-not-contact list and the record of who has replied.',
    params: idParams,
    query: z.strictObject({
      confirm: z.string().max(200).optional().describe("The tenant's name. Nothing is deleted without it."),
    }),
    data: z.object({ tenant: tenantSchema, adminSql }),
    async handle(call) {
      const { store, query } = call;
      const tenant = await tenantOf(call);
      if (query.confirm !== tenant.name)
        throw new AndanteError(
          'invalid_request',
          `query.confirm: This would delete the tenant "${tenant.name}" with all its data, permanently.`,
          "To do that, confirm it with the tenant's name.",
        );
      await store.transact((tx) => deleteTenant(tx, tenant.id));
      return { tenant, adminSql: scriptOf(await dropFormerRoles(store, tenant.id)) };
    },
  }),
];
