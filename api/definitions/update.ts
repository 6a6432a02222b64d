import { getAccount } from '../../core/accounts/store/accounts.js';
import { correctCrawl, crawlCorrectionSchema } from '../../core/crawl/correct.js';
import { replanCrawl } from '../../core/crawl/create.js';
import { checkCrawl } from '../../core/crawl/request.js';
import { findSeeds, getCrawl } from '../../core/crawl/store/crawls.js';
import { withStoredIds } from '../../core/definitions/attachments.js';
import { type Difference, differencesOf, differencesOfSteps } from '../../core/definitions/differences.js';
import { applyLeadFile, type LeadFile } from '../../core/definitions/lead-file.js';
import { matchSteps } from '../../core/definitions/match-steps.js';
import type { CampaignKey } from '../../core/definitions/store/keys.js';
import { AndanteError } from '../../core/errors.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { type Job, lockJob, lockJobAndAccount } from '../../core/jobs/store/jobs.js';
import { noteImport } from '../../core/lists/store/lists.js';
import type { NewOutreach } from '../../core/outreach/create.js';
import { applyEdit, planEdit } from '../../core/outreach/edits/edit.js';
import { findLeadsToMove } from '../../core/outreach/senders.js';
import { type NewStep, positionsOf, type Step } from '../../core/outreach/sequence.js';
import { type PersonRef, profileUrl } from '../../core/people/person.js';
import { findPerson } from '../../core/people/store/people.js';
import type { Tx } from '../../core/store/store.js';
import type { Call } from '../http/route.js';
import { getList } from '../lists/routes.js';
import { assertCanRun, assertHasFiles, requireSenders, storedOutreach } from '../outreach/campaign.js';
import { assertMayChangeList } from '../tenants/account-limit.js';
import type { CrawlDefinition, Effects, OutreachDefinition } from './definition.js';

// Each brings a stored campaign in step with its definition. If the two agree, it writes nothing.

type Keyed = CampaignKey & { jobId: string };

const USE_NEW_KEY = 'Undo that change, or give the file a new `key` to start a new campaign.';

export function hasEndedForGood({ status }: Job): boolean {
  return status === 'cancelled' || status === 'failed';
}

function assertCanChange(job: Job): void {
  if (hasEndedForGood(job))
    throw new AndanteError(
      'conflict',
      `The campaign differs from the file, and has ended: its status is ${job.status}.`,
      USE_NEW_KEY,
    );
}

/** A person has several URLs, so seeds are compared as the stored people that they name. */
async function seedUrlsOf(tx: Tx, tenantId: string, seeds: readonly PersonRef[]): Promise<string[]> {
  const urls = new Set<string>();
  for (const seed of seeds) urls.add(profileUrl((await findPerson(tx.db, tenantId, seed)) ?? seed));
  return [...urls].sort();
}

export async function updateCrawl(
  call: Call,
  tx: Tx,
  { jobId, tenantId }: Keyed,
  { key: _key, draft: _draft, ...definition }: CrawlDefinition,
): Promise<Effects> {
  await lockJobAndAccount(tx, jobId);
  const job = await lockJob(tx, jobId);
  const account = await getAccount(tx.db, job.accountId ?? '');
  const { listId } = await getCrawl(tx.db, jobId);
  const { needsApproval: _needsApproval, ...stored } = inputOf(job, 'crawl');
  const plan = checkCrawl(account, definition, tx.now.getTime());
  const changes = differencesOf(
    {
      ...stored,
      name: job.name,
      listId,
      seeds: await seedUrlsOf(tx, tenantId, await findSeeds(tx.db, jobId)),
    },
    {
      ...plan.settings,
      name: plan.name,
      listId: plan.listId ?? listId,
      seeds: await seedUrlsOf(tx, tenantId, plan.seeds),
    },
  );
  if (changes.length === 0) return { changes, warnings: [] };

  assertCanChange(job);
  const isDraft = job.status === 'draft';
  const fields = changes.map(({ field }) => field);
  const fixed = fields.filter((field) =>
    isDraft ? field === 'listId' : field !== 'name' && !(field in crawlCorrectionSchema.shape),
  );
  if (fixed.length > 0)
    throw new AndanteError(
      'conflict',
      `These cannot be changed in this crawl: ${fixed.join(', ')}. Nothing was changed.`,
      USE_NEW_KEY,
    );
  await assertMayChangeList(call, listId);
  const given = Object.entries({ ...plan.settings, name: plan.name }).filter(([field]) =>
    fields.includes(field),
  );
  if (isDraft) await replanCrawl(tx, job, plan);
  else await correctCrawl(tx, account, job, Object.fromEntries(given));
  return { changes, warnings: [] };
}

function differencesOfOutreach(before: NewOutreach, after: NewOutreach): Difference[] {
  const fieldsOf = ({ name, list, senders, settings }: NewOutreach): object => ({
    ...settings,
    steps: undefined,
    removedSteps: undefined,
    name,
    listId: list.id,
    senders: senders.map(({ userId }) => userId),
  });
  return [
    ...differencesOf(fieldsOf(before), fieldsOf(after)),
    ...differencesOfSteps(before.settings.steps, after.settings.steps),
  ];
}

function stepNamesOf(
  given: readonly NewStep[],
  stored: readonly Step[],
): Pick<CampaignKey, 'stepNames' | 'stepIds'> {
  const names = positionsOf(given).map(({ step }) => step.id);
  return {
    stepNames: names.flatMap((name) => name || []),
    stepIds: positionsOf(stored).flatMap(({ step }, index) => (names[index] ? step.id : [])),
  };
}

/** Also changes `keyed`, to what the next apply must know. Leads come first, since a text may use a new column. */
export async function updateOutreach(
  call: Call,
  tx: Tx,
  keyed: Keyed,
  { key: _key, draft: _draft, type: _type, name, listId, senders: userIds, ...settings }: OutreachDefinition,
  file: LeadFile | undefined,
): Promise<Effects> {
  const { jobId, tenantId } = keyed;
  const senders = userIds && (await requireSenders(call, userIds));
  // A lead's job is locked before its campaign, as the worker does.
  for (const id of senders ? await findLeadsToMove(tx, jobId, senders) : []) await lockJob(tx, id);
  const locked = await lockJob(tx, jobId);
  const before = await storedOutreach(tx.db, locked);

  const {
    digests,
    warnings = [],
    added = 0,
    corrected = 0,
  } = (file && (await applyLeadFile(tx, locked, before.list, keyed, file))) ?? {};
  const leads = added + corrected > 0 ? { added, corrected } : undefined;
  if (leads) {
    assertCanChange(locked);
    await assertMayChangeList(call, before.list.id);
    await noteImport(tx, before.list.id, call.tenant.accountIds);
  }

  const job = await lockJob(tx, jobId);
  const steps = matchSteps(
    {
      steps: before.settings.steps,
      hasBegun: job.status !== 'draft' && !hasEndedForGood(job),
      idsByName: new Map(keyed.stepNames.map((stepName, index) => [stepName, keyed.stepIds[index] ?? ''])),
    },
    await withStoredIds(tx.db, tenantId, settings.steps, before.settings.steps),
  );
  const list = listId && listId !== before.list.id ? await getList(call, listId) : undefined;
  const plan = await planEdit(tx.db, job, { name, list, senders, settings: { ...settings, steps } });
  Object.assign(keyed, digests, stepNamesOf(settings.steps, plan.settings.steps));
  const changes = differencesOfOutreach(before, plan);
  if (changes.length === 0) return { changes, leads, warnings };

  assertCanChange(job);
  if (job.status === 'draft') await assertHasFiles(tx.db, plan);
  else await assertCanRun(call, tx.db, plan, before);
  await applyEdit(tx, job, plan);
  return { changes, leads, touches: plan.touches, warnings };
}
