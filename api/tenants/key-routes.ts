import { z } from 'zod';
import { listAccounts } from '../../core/accounts/store/accounts.js';
import { handOverOpenActions } from '../../core/actions/store/actions.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import type { Secret } from '../../core/secret.js';
import { KEY_SCOPES, SCOPE_ADVICE } from '../../core/tenants/scope.js';
import {
  type ApiKey,
  findKey,
  issueKey,
  listKeys,
  lockLiveKeys,
  revokeKey,
} from '../../core/tenants/store/api-keys.js';
import { requireAccount } from '../http/auth.js';
import { type Call, route } from '../http/route.js';
import { found, idParams, nameSchema, userIdSchema } from '../http/schemas.js';

export const shownOnce = z
  .string()
  .nullable()
  .describe('The key is shown once and stored as a hash. It is null if the request is repeated.');

const keySchema = z.object({
  id: z.string(),
  name: z.string(),
  scope: z.enum(KEY_SCOPES),
  accounts: z
    .array(z.string())
    .nullable()
    .describe('The accounts that the key can access. Null means all accounts.'),
  prefix: z.string(),
  createdAt: timestamp,
  revokedAt: timestamp.nullable(),
});
const issuedSchema = z.object({ key: keySchema, apiKey: shownOnce });

function getKey({ store, tenant }: Call, id: string): Promise<ApiKey> {
  return found(findKey(store.db, tenant.id, id), 'key', '/api/keys');
}

async function presentKeys({ store, tenant }: Call, keys: ApiKey[]): Promise<z.infer<typeof keySchema>[]> {
  const accountIds = keys.flatMap((key) => key.accountIds ?? []);
  const { rows } = await listAccounts(
    store.db,
    { tenantId: tenant.id, accountIds },
    { limit: accountIds.length },
  );
  return keys.map((key) => ({
    ...key,
    accounts:
      key.accountIds && rows.filter(({ id }) => key.accountIds?.includes(id)).map(({ userId }) => userId),
  }));
}

async function showKey(call: Call, id: string): Promise<z.infer<typeof keySchema>> {
  return (await presentKeys(call, [await getKey(call, id)]))[0] as z.infer<typeof keySchema>;
}

async function issued(
  call: Call,
  { id, created }: { id: string; created?: Secret },
): Promise<z.infer<typeof issuedSchema>> {
  return { key: await showKey(call, id), apiKey: created?.reveal() ?? null };
}

export const keyRoutes = [
  route({
    method: 'POST',
    path: '/keys',
    name: 'createKey',
    summary: 'Create an API key',
    headers: ['Idempotency-Key'],
    body: z.strictObject({
      name: nameSchema
        .default('Key')
        .describe('Who uses the key. Its sends, approvals and changes are recorded under this name.'),
      scope: z.enum(KEY_SCOPES).default('write').describe(SCOPE_ADVICE),
      accounts: z
        .array(userIdSchema)
        .min(1)
        .max(1000)
        .nullish()
        .describe('Limits the key to these accounts.'),
    }),
    status: 201,
    data: issuedSchema,
    async handle(call) {
      const {
        store,
        tenant,
        body: { accounts, ...key },
      } = call;
      const named = (accounts ?? []).map(
        async (userId) => (await requireAccount(store.db, tenant, userId)).id,
      );
      const accountIds = accounts ? await Promise.all(named) : null;
      return issued(
        call,
        await call.once((tx, id) => issueKey(tx, { ...key, id, tenantId: tenant.id, accountIds })),
      );
    },
  }),
  route({
    method: 'GET',
    path: '/keys',
    name: 'listKeys',
    needs: 'write',
    summary: 'List API keys',
    query: pageQuery,
    data: z.object({ keys: z.array(keySchema), nextCursor }),
    async handle(call) {
      const { rows, nextCursor } = await listKeys(call.store.db, call.tenant.id, call.query);
      return { keys: await presentKeys(call, rows), nextCursor };
    },
  }),
  route({
    method: 'POST',
    path: '/keys/:id/rotate',
    name: 'rotateKey',
    summary: 'Replace a key with a new one',
    description:
      'The old key stops working at once. For an overlap, create a key and revoke the old one later.',
    headers: ['Idempotency-Key'],
    params: idParams,
    status: 201,
    data: issuedSchema,
    async handle(call) {
      const old = await getKey(call, call.params.id);
      const rotated = await call.once(async (tx, id) => {
        if (!(await lockLiveKeys(tx, old.tenantId)).some((key) => key.id === old.id)) {
          throw new AndanteError(
            'conflict',
            'This key is already revoked.',
            forPrograms('Create a new one with POST /api/keys.', 'Create a new one.'),
          );
        }
        await revokeKey(tx, old);
        await handOverOpenActions(tx, old.id, id);
        const { tenantId, name, scope, accountIds } = old;
        return issueKey(tx, { id, tenantId, name, scope, accountIds });
      });
      return issued(call, rotated);
    },
  }),
  route({
    method: 'DELETE',
    path: '/keys/:id',
    name: 'revokeKey',
    summary: 'Revoke a key',
    params: idParams,
    data: z.object({ key: keySchema }),
    async handle(call) {
      const key = await getKey(call, call.params.id);
      await call.store.transact(async (tx) => {
        const live = await lockLiveKeys(tx, key.tenantId);
        if (!live.some(({ id }) => id === key.id)) return;
        if (!live.some(({ id, scope, accountIds }) => id !== key.id && scope === 'write' && !accountIds)) {
          throw new AndanteError(
            'conflict',
            "This is the tenant's last key with the scope write and all accounts, and revoking it would lock you out.",
            'Rotate it, or create another first.',
          );
        }
        await revokeKey(tx, key);
      });
      return { key: await showKey(call, key.id) };
    },
  }),
];
