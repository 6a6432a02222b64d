import { z } from 'zod';
import { setWritesHeld } from '../../core/tenants/held-writes.js';
import { route } from '../http/route.js';
import { tenantSchema } from './routes.js';

export const writeRoutes = (['hold', 'release'] as const).map((command) =>
  route({
    method: 'POST',
    path: `/writes/${command}`,
    name: `${command}Writes`,
    summary:
      command === 'hold' ? 'Hold all writes of all accounts. Reads and inboxes go on.' : 'Let held writes go',
    data: z.object({ tenant: tenantSchema }),
    async handle({ store, tenant }) {
      const writesHeld = command === 'hold';
      await store.transact((tx) => setWritesHeld(tx, tenant.id, writesHeld));
      return { tenant: { ...tenant, writesHeld } };
    },
  }),
);
