import { z } from 'zod';
import { AndanteError } from '../errors.js';
import type { Tx } from '../store/store.js';
import { lockCampaignKey, newCampaignKey, saveCampaignKey } from './store/keys.js';

export const campaignKeySchema = z
  .string({ error: 'Expected a name for the campaign that never changes, such as `key: spring-founders`' })
  .max(100)
  .regex(/^[A-Za-z0-9][\w./-]*$/, 'Expected letters, digits, and any of . _ / -')
  .describe('Your own name for the campaign, unique in the tenant. `PUT /definitions` finds it by this.');

/** Gives a new campaign its key. */
export async function claimCampaignKey(tx: Tx, tenantId: string, key: string, jobId: string): Promise<void> {
  if (await lockCampaignKey(tx, tenantId, key))
    throw new AndanteError(
      'conflict',
      `The key "${key}" already belongs to a campaign, so no second one was started.`,
      'To update that campaign, use `andante apply` or PUT /api/definitions. For a new one, choose another key.',
    ).at('key');
  await saveCampaignKey(tx, newCampaignKey(tenantId, key, jobId));
}
