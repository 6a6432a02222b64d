import { z } from 'zod';
import type { Job } from '../../core/jobs/store/jobs.js';
import type { NewOutreach } from '../../core/outreach/create.js';
import { checkSequence, LEAD_STATUSES, outreachSettingsSchema } from '../../core/outreach/outreach.js';
import { getOutreach, getSenders } from '../../core/outreach/store/campaigns.js';
import { countByStatus } from '../../core/outreach/store/funnel.js';
import type { Db } from '../../core/store/database.js';
import { assertHoursMeet } from '../crawl/campaign.js';
import { requireAccount } from '../http/auth.js';
import type { Call } from '../http/route.js';
import { idParams, nameSchema, userIdSchema } from '../http/schemas.js';
import { getList } from '../lists/routes.js';

export const newOutreachSchema = z.strictObject({
  type: z.literal('outreach'),
  name: nameSchema,
  listId: idParams.shape.id.describe("A crawl's list can be given while the crawl still fills it."),
  senders: z
    .array(userIdSchema)
    .min(1)
    .max(100)
    .optional()
    .describe('The accounts that share it. By default, the one in `X-User-Id`.'),
  ...outreachSettingsSchema.shape,
});

export const outreachDetailsSchema = z.object({
  listId: z.string(),
  senders: z.array(z.string()),
  settings: z.record(z.string(), z.unknown()),
  counts: z
    .partialRecord(z.enum(LEAD_STATUSES), z.number())
    .describe('Of the leads taken from the list so far.'),
});

export async function checkOutreach(
  call: Call,
  { type: _type, name, listId, senders: userIds, ...settings }: z.infer<typeof newOutreachSchema>,
): Promise<NewOutreach> {
  const { store, tenant } = call;
  const list = await getList(call, listId);
  const senders = userIds
    ? await Promise.all([...new Set(userIds)].map((userId) => requireAccount(store.db, tenant, userId)))
    : [await call.account()];
  for (const sender of senders) assertHoursMeet(sender, settings.pace, store.clock.now());
  checkSequence(settings, list.fields, senders);
  return {
    name,
    list,
    senders,
    settings: call.keyScope === 'write' ? settings : { ...settings, approval: 'all' },
  };
}

export async function outreachDetails(db: Db, job: Job): Promise<z.infer<typeof outreachDetailsSchema>> {
  const outreach = await getOutreach(db, job.id);
  const senders = (await getSenders(db, outreach)).map(({ userId }) => userId);
  return {
    listId: outreach.listId,
    senders,
    settings: job.input as Record<string, unknown>,
    counts: await countByStatus(db, job.id),
  };
}
