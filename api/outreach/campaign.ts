import { z } from 'zod';
import type { Account } from '../../core/accounts/store/accounts.js';
import { assertCanAttach } from '../../core/attachments/attach.js';
import { AndanteError } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { emptyList } from '../../core/lists/lists.js';
import type { List } from '../../core/lists/store/lists.js';
import type { NewOutreach } from '../../core/outreach/create.js';
import { unknownVariableWarning } from '../../core/outreach/expected-fields.js';
import { checkSequence, LEAD_STATUSES, outreachSettingsSchema } from '../../core/outreach/outreach.js';
import { HAS_NO_SENDER } from '../../core/outreach/senders.js';
import { numbered, positionsOf } from '../../core/outreach/sequence.js';
import { getListOf, getOutreach, getSenders } from '../../core/outreach/store/campaigns.js';
import { countByStatus } from '../../core/outreach/store/funnel.js';
import { assertHoursMeet } from '../../core/pacing/hours-meet.js';
import type { Db } from '../../core/store/database.js';
import { requireAccount } from '../http/auth.js';
import type { Call } from '../http/route.js';
import { idParams, nameSchema, userIdSchema } from '../http/schemas.js';
import { getList } from '../lists/routes.js';

export const newOutreachSchema = z.strictObject({
  type: z.literal('outreach'),
  name: nameSchema,
  listId: idParams.shape.id
    .optional()
    .describe(
      'The list of leads, which a crawl may still be filling. Without it, a draft or a campaign with `keepOpen` gets a new, empty list.',
    ),
  senders: z
    .array(userIdSchema)
    .min(1)
    .max(100)
    .optional()
    .describe('The accounts that share the leads. The default is the account in `X-User-Id`.'),
  ...outreachSettingsSchema.shape,
});

export const outreachDetailsSchema = z.object({
  listId: z.string(),
  senders: z.array(z.string()),
  steps: z
    .array(z.looseObject({ id: z.string(), type: z.string() }))
    .describe('Each has an `id` that never changes.'),
  settings: z.record(z.string(), z.unknown()),
  counts: z
    .partialRecord(z.enum(LEAD_STATUSES), z.number())
    .describe('The number of leads in each status, without those that are still queued.'),
});

export function requireSenders({ store, tenant }: Call, userIds: readonly string[]): Promise<Account[]> {
  return Promise.all([...new Set(userIds)].map((userId) => requireAccount(store.db, tenant, userId)));
}

export async function storedOutreach(db: Db, job: Job): Promise<NewOutreach> {
  const outreach = await getOutreach(db, job.id);
  const list = await getListOf(db, outreach);
  const senders = await getSenders(db, outreach);
  return { name: job.name ?? '', list, senders, settings: inputOf(job, 'outreach') };
}

export const warningsSchema = z
  .array(z.object({ reason: z.literal('unknown_variable'), message: z.string() }))
  .optional()
  .describe('For outreach, problems that did not prevent saving but can hold leads.');

export async function warningsOf(db: Db, job: Job): Promise<z.infer<typeof warningsSchema>> {
  if (job.kind !== 'outreach') return undefined;
  const message = unknownVariableWarning(await storedOutreach(db, job));
  return message ? [{ reason: 'unknown_variable', message }] : [];
}

export async function assertHasFiles(
  db: Db,
  { senders, settings }: Omit<NewOutreach, 'list'>,
): Promise<void> {
  for (const { step } of positionsOf(settings.steps))
    if (step.type === 'message') await assertCanAttach(db, senders, step.attachments);
}

export async function assertCanRun(
  { store }: Call,
  db: Db,
  outreach: NewOutreach,
  before?: NewOutreach,
): Promise<void> {
  const { senders, settings } = outreach;
  if (senders.length === 0) throw HAS_NO_SENDER;
  for (const sender of senders) assertHoursMeet(sender, settings.pace, store.clock.now());
  checkSequence(outreach, before);
  await assertHasFiles(db, outreach);
}

type GivenOutreach = z.infer<typeof newOutreachSchema>;

/** All of a new campaign but its list. Whether it can run is not checked, since a draft may be unfinished. */
export async function readOutreach(
  call: Call,
  { type: _type, name, senders: userIds, ...given }: Omit<GivenOutreach, 'listId'>,
): Promise<Omit<NewOutreach, 'list'>> {
  const senders = userIds ? await requireSenders(call, userIds) : [await call.account()];
  const approval = call.keyScope === 'write' ? given.approval : 'all';
  return { name, senders, settings: { ...given, steps: numbered(given.steps), removedSteps: [], approval } };
}

/** The list that a new campaign names, or else an empty one that has yet to be stored. */
export async function listOf(
  call: Call,
  { listId, name, keepOpen }: GivenOutreach,
  { isDraft = false } = {},
): Promise<List> {
  if (listId) return getList(call, listId);
  if (!keepOpen && !isDraft)
    throw new AndanteError(
      'invalid_request',
      'body.listId: A campaign needs a list.',
      'Give one, set `keepOpen` to add leads later, or save the campaign as a draft.',
    ).at('listId', 'Choose a list.');
  const { id: tenantId, accountIds } = call.tenant;
  return emptyList({ tenantId, accountIds, name, takesAnyField: keepOpen }, new Date(call.store.clock.now()));
}

export async function checkOutreach(call: Call, body: GivenOutreach): Promise<NewOutreach> {
  const { listId: _listId, ...given } = body;
  const outreach = { list: await listOf(call, body), ...(await readOutreach(call, given)) };
  await assertCanRun(call, call.store.db, outreach);
  return outreach;
}

export async function outreachDetails(db: Db, job: Job): Promise<z.infer<typeof outreachDetailsSchema>> {
  const outreach = await getOutreach(db, job.id);
  const senders = (await getSenders(db, outreach)).map(({ userId }) => userId);
  const { removedSteps: _removed, ...settings } = inputOf(job, 'outreach');
  return {
    listId: outreach.listId,
    senders,
    steps: settings.steps.map((step) => ({ ...step })),
    settings,
    counts: await countByStatus(db, job.id),
  };
}
