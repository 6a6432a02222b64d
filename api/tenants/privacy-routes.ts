import { z } from 'zod';
import { deleteAccount } from '../../core/deletions/account.js';
import { previewDeletion } from '../../core/deletions/preview.js';
import { erasePerson } from '../../core/erasure/erase.js';
import { notFound } from '../../core/errors.js';
import { hasEnded } from '../../core/jobs/job.js';
import { startBanLookup } from '../../core/people/ban-lookup.js';
import type { PersonRef } from '../../core/people/person.js';
import { addPendingErasure } from '../../core/people/store/erased.js';
import { findPerson } from '../../core/people/store/people.js';
import { expireBookkeeping } from '../../core/retention/bookkeeping.js';
import { applyRetention } from '../../core/retention/retention.js';
import { KEY_SCOPES } from '../../core/tenants/scope.js';
import { setRetention } from '../../core/tenants/store/tenants.js';
import { deletionRoutes, previewsDeletion } from '../deletions/deletion-routes.js';
import { requireAccount } from '../http/auth.js';
import { route } from '../http/route.js';
import { personParam, personRefOf, userIdSchema } from '../http/schemas.js';
import { watchWhileItMayEnd } from '../jobs/direct-call.js';
import { tenantSchema } from './routes.js';

const someDays = z.int().min(1).max(36_500);
const days = someDays.nullable().optional();

export const privacyRoutes = [
  ...deletionRoutes({
    path: '/people/:id',
    name: 'erasePerson',
    summary: 'Erase a person permanently',
    description:
      'Deletes their records, and removes their email, profile URL, ids and unambiguous name from other records. Any work that mentioned them is held. A hash of their ids stays permanently, so that they are never read or contacted again.',
    params: z.object({
      id: personParam,
    }),
    data: z.object({
      wasStored: z.boolean().describe('Whether anyone was stored under the id that you gave.'),
      pending: z
        .boolean()
        .describe(
          'True until their other ids are looked up on LinkedIn. Records under those ids are then erased too.',
        ),
    }),
    async prepare({ tenant, params }) {
      return async (tx): Promise<{ wasStored: boolean; needsLookup: boolean; jobId?: string }> => {
        const ref = personRefOf(params.id);
        const person = await findPerson(tx.db, tenant.id, ref);
        if (!person && ('id' in ref || 'externalId' in ref)) throw notFound('stored person', '/api/people');
        const ids = person ?? (ref as PersonRef);
        await erasePerson(tx, tenant.id, ids);
        if (ids.memberId && ids.publicId) return { wasStored: true, needsLookup: false };
        await addPendingErasure(tx, tenant.id, ids);
        return {
          wasStored: person !== undefined,
          needsLookup: true,
          jobId: await startBanLookup(tx, tenant.id),
        };
      };
    },
    async reply({ store }, { wasStored, needsLookup, jobId }) {
      return { wasStored, pending: jobId ? !hasEnded(await watchWhileItMayEnd(store, jobId)) : needsLookup };
    },
  }),
  ...deletionRoutes({
    path: '/accounts/:userId',
    name: 'deleteAccount',
    summary: 'Delete an account with all its data, and stop its work',
    params: z.object({ userId: userIdSchema }),
    data: z.object({ userId: z.string() }),
    async prepare({ store, tenant, params }) {
      const account = await requireAccount(store.db, tenant, params.userId);
      return (tx) => deleteAccount(tx, account);
    },
    reply: ({ params }) => params,
  }),
  route({
    method: 'GET',
    path: '/tenant',
    name: 'getTenant',
    summary: "Show the key's tenant",
    data: z.object({
      tenant: tenantSchema,
      keyScope: z.enum(KEY_SCOPES),
      keyName: z.string(),
      keyLimited: z.boolean().describe('Whether the key has only some accounts.'),
    }),
    handle: async ({ tenant, keyScope }) => ({
      tenant,
      keyScope,
      keyName: tenant.keyName,
      keyLimited: tenant.accountIds !== null,
    }),
  }),
  route({
    ...previewsDeletion,
    path: '/tenant/deletion',
    name: 'setRetentionPreview',
    summary: 'Preview what a retention period would delete now',
    query: z.strictObject({ retentionDays: z.coerce.number().pipe(someDays) }),
    handle: async ({ store, reach, query }) => ({
      deletion: await previewDeletion(store, reach, (tx) =>
        applyRetention(tx, reach.tenantId, query.retentionDays),
      ),
    }),
  }),
  route({
    method: 'PATCH',
    path: '/tenant',
    name: 'setRetention',
    summary: 'Set how long data is kept',
    description: 'Older data is deleted at once, and then every hour.',
    body: z
      .strictObject({
        retentionDays: days.describe(
          'How long to keep messages, profiles, events and ended jobs. Null keeps them forever.',
        ),
        bookkeepingDays: days.describe(
          'How long to keep events, webhook deliveries, revoked keys, and ended lookups, syncs and session checks. Null keeps them forever.',
        ),
      })
      .refine((given) => Object.keys(given).length > 0, 'Expected `retentionDays` or `bookkeepingDays`'),
    data: z.object({ tenant: tenantSchema }),
    async handle({ store, tenant: { id }, body }) {
      const tenant = await store.transact(async (tx) => {
        const changed = await setRetention(tx, id, body);
        if (body.retentionDays) await applyRetention(tx, id, body.retentionDays);
        return changed;
      });
      if (body.bookkeepingDays) await expireBookkeeping(store, id, body.bookkeepingDays);
      return { tenant };
    },
  }),
];
