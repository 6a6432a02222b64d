import { z } from 'zod';
import { setWritesHeld } from '../../core/recovery/held-writes.js';
import { getTenant } from '../../core/tenants/store/tenants.js';
import { route } from '../http/route.js';
import { tenantSchema } from './routes.js';

export const writeRoutes = (['hold', 'release'] as const).map((command) =>
  route({
    method: 'POST',
    path: `/writes/${command}`,
    name: `${command}Writes`,
    summary:
      command === 'hold'
        ? 'Hold the writes of all accounts. Reads and inbox syncs continue.'
        : 'Release held writes',
    data: z.object({ tenant: tenantSchema }),
    async handle({ store, tenant }) {
      await store.transact((tx) => setWritesHeld(tx, tenant.id, command === 'hold'));
      return { tenant: await getTenant(store.db, tenant.id) };
    },
  }),
);
