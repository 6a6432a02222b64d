import { z } from 'zod';
import { timestamp } from '../../core/schemas.js';
import { dropFormerRoles, issueSqlUser } from '../../core/tenants/sql-user/sql-user.js';
import { scriptOf } from '../../core/tenants/sql-user/statements.js';
import { urlOfRole } from '../../core/tenants/sql-user/url.js';
import { deleteSqlUser, describeServer, findSqlUser } from '../../core/tenants/store/sql-users.js';
import { findTenant, type Tenant } from '../../core/tenants/store/tenants.js';
import { type AdminCall, adminRoute } from '../http/route.js';
import { found, idParams } from '../http/schemas.js';
import { shownOnce } from './key-routes.js';

const sqlUserSchema = z
  .object({
    role: z.string(),
    url: z.string().describe('The `databaseUrl` without its password.'),
    canLogIn: z
      .boolean()
      .describe('False while the server lacks the role, for example after a restore on a new server.'),
    createdAt: timestamp,
  })
  .meta({ title: 'SqlUser' })
  .nullable();

export const adminSql = z
  .string()
  .nullable()
  .describe(
    "SQL for an administrator to run in Andante's database, if Andante's own database user lacks the permission.",
  );

const path = '/admin/tenants/:id/sql-user';

export function tenantOf({ store, params }: AdminCall<{ id: string }>): Promise<Tenant> {
  return found(findTenant(store.db, params.id), 'tenant', '/api/admin/tenants');
}

async function presentSqlUser(
  { store, config }: AdminCall,
  tenantId: string,
): Promise<z.infer<typeof sqlUserSchema>> {
  const user = await findSqlUser(store.db, tenantId);
  if (!user) return null;
  const { owner } = await describeServer(store.db);
  return { ...user, url: urlOfRole(config.DATABASE_URL, owner, user.role) };
}

export const sqlUserRoutes = [
  adminRoute({
    method: 'POST',
    path,
    name: 'createSqlUser',
    summary: "Create or replace a tenant's read-only SQL user",
    description:
      "The role reads this tenant's rows in the schema `reporting`, and nothing else. A tenant has one SQL user, so an earlier one stops working.",
    params: idParams,
    headers: ['Idempotency-Key'],
    status: 201,
    data: z.object({ databaseUrl: shownOnce, sqlUser: sqlUserSchema, adminSql }),
    async handle(call) {
      const { store, config } = call;
      const { id } = await tenantOf(call);
      const { owner } = await describeServer(store.db);
      const { created } = await call.once((tx) => issueSqlUser(tx, id));
      const toDrop = await dropFormerRoles(store, id);
      return {
        databaseUrl: created ? urlOfRole(config.DATABASE_URL, owner, created.role, created.password) : null,
        sqlUser: await presentSqlUser(call, id),
        adminSql: scriptOf([...(created?.forAdministrator ?? []), ...toDrop]),
      };
    },
  }),
  adminRoute({
    method: 'GET',
    path,
    name: 'getSqlUser',
    summary: "Show a tenant's SQL user, if it has one",
    params: idParams,
    data: z.object({ sqlUser: sqlUserSchema }),
    handle: async (call) => ({ sqlUser: await presentSqlUser(call, (await tenantOf(call)).id) }),
  }),
  adminRoute({
    method: 'DELETE',
    path,
    name: 'revokeSqlUser',
    summary: "Revoke a tenant's SQL user, and end its sessions",
    params: idParams,
    data: z.object({ revoked: z.boolean().describe('False if the tenant had none.'), adminSql }),
    async handle(call) {
      const { id } = await tenantOf(call);
      const revoked = await call.store.transact((tx) => deleteSqlUser(tx, id));
      return { revoked, adminSql: scriptOf(await dropFormerRoles(call.store, id)) };
    },
  }),
];
