import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { DEFAULT_BOOKKEEPING_DAYS } from '../../core/retention/bookkeeping.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { issueKey } from '../../core/tenants/store/api-keys.js';
import { createTenant, getTenant, listTenants } from '../../core/tenants/store/tenants.js';
import { adminRoute } from '../http/route.js';
import { nameSchema } from '../http/schemas.js';
import { shownOnce } from './key-routes.js';

export const tenantSchema = z.object({
  retentionDays: z.number().nullable(),
  bookkeepingDays: z.number().nullable(),
  writesHeld: z.boolean(),
  restoredAt: timestamp
    .nullable()
    .describe('When a restore was recognised, while writes are held because of it.'),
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
];
