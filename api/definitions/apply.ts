import { randomUUID } from 'node:crypto';
import { withStoredIds } from '../../core/definitions/attachments.js';
import type { LeadFile } from '../../core/definitions/lead-file.js';
import {
  findNamesakes,
  lockCampaignKey,
  newCampaignKey,
  saveCampaignKey,
} from '../../core/definitions/store/keys.js';
import { AndanteError } from '../../core/errors.js';
import { startDraft } from '../../core/jobs/start.js';
import { getJob, type Job, lockJob } from '../../core/jobs/store/jobs.js';
import type { Tx } from '../../core/store/store.js';
import { findJobsInReach } from '../../core/tenants/store/reach.js';
import { checkDraft } from '../campaigns/draft-routes.js';
import { prepareCampaign } from '../campaigns/routes.js';
import type { Call } from '../http/route.js';
import { warningsOf } from '../outreach/campaign.js';
import type { Definition, Effects } from './definition.js';
import { hasEndedForGood, updateCrawl, updateOutreach } from './update.js';

export interface Applied extends Effects {
  outcome: 'created' | 'updated' | 'unchanged';
  job: Job;
}

/** Two campaigns with one name are usually the same one, started before its file had a key or under an earlier key. */
async function checkNamesakes(call: Call, tx: Tx, { type, name }: Definition): Promise<string[]> {
  if (type !== 'outreach') return [];
  const all = await findNamesakes(tx.db, call.tenant.id, name);
  const inReach = await findJobsInReach(
    tx.db,
    call.reach,
    all.map(({ id }) => id),
  );
  const namesakes = all.filter(({ id }) => inReach.has(id));
  const unkeyed = namesakes.find(({ ownKey }) => !ownKey);
  if (unkeyed)
    throw new AndanteError(
      'conflict',
      `The campaign ${unkeyed.id} has the same name and has not ended, and a second one could split its leads.`,
      `To manage it from this file, set \`key: ${unkeyed.derivedKey}\`. For a second campaign, choose another name.`,
    );
  return namesakes.map(
    ({ ownKey }) =>
      `The campaign with the key "${ownKey}" has the same name, and keeps running. The two may split their leads.`,
  );
}

/** A new campaign begins as a draft, so that it gets its leads and starts just as a stored draft does. */
async function createDraft(call: Call, tx: Tx, { key: _key, ...definition }: Definition): Promise<string> {
  const id = randomUUID();
  if (definition.type === 'outreach')
    definition.steps = await withStoredIds(tx.db, call.tenant.id, definition.steps);
  const create = await prepareCampaign(call, { ...definition, draft: true });
  await create(tx, id);
  return id;
}

async function assertCanUpdate(
  call: Call,
  tx: Tx,
  jobId: string | null,
  { key, type }: Definition,
): Promise<string> {
  const refusal = (cause: string): AndanteError =>
    new AndanteError(
      'conflict',
      `The key "${key}" belongs to ${cause}.`,
      'To start a new campaign, give the file a new `key`.',
    );
  if (!jobId) throw refusal('a campaign that has been deleted');
  if (!(await findJobsInReach(tx.db, call.reach, [jobId])).has(jobId))
    throw refusal('a campaign of an account that this API key does not have');
  const { kind } = await getJob(tx.db, jobId);
  if (kind !== type) throw refusal(`a campaign of the type ${kind}, and a type cannot be changed`);
  return jobId;
}

function namesLeads(definition: Definition, file: LeadFile | undefined): boolean {
  return definition.type === 'crawl' || Boolean(file ?? definition.listId) || definition.keepOpen;
}

/** Creates or updates the campaign that a definition's key names, with its leads, in the caller's one transaction. */
export async function applyDefinition(
  call: Call,
  tx: Tx,
  definition: Definition,
  file?: LeadFile,
): Promise<Applied> {
  const { id: tenantId } = call.tenant;
  const known = await lockCampaignKey(tx, tenantId, definition.key);
  const warnings = known ? [] : await checkNamesakes(call, tx, definition);
  const jobId = known
    ? await assertCanUpdate(call, tx, known.jobId, definition)
    : await createDraft(call, tx, definition);
  const keyed = { ...(known ?? newCampaignKey(tenantId, definition.key, jobId)), jobId };
  const effects = await (definition.type === 'crawl'
    ? updateCrawl(call, tx, keyed, definition)
    : updateOutreach(call, tx, keyed, definition, file));
  await saveCampaignKey(tx, keyed);

  const job = await lockJob(tx, jobId);
  const isToStart = job.status === 'draft' && !definition.draft;
  if (isToStart && namesLeads(definition, file)) {
    await checkDraft(call, tx, job);
    await startDraft(tx, job);
    if (known) effects.changes.push({ field: 'draft', kind: 'changed', before: true, after: false });
  } else if (isToStart)
    warnings.push(
      'The file names no leads, so the campaign is a draft. To start it, add `list` or `listId`, or set `keepOpen`.',
    );
  if (hasEndedForGood(job))
    warnings.push(`The campaign has ended: its status is ${job.status}. A new \`key\` starts a new one.`);

  const hasChanged = effects.changes.length > 0 || effects.leads !== undefined;
  if (hasChanged || !known)
    warnings.push(...((await warningsOf(tx.db, job)) ?? []).map(({ message }) => message));
  return {
    ...effects,
    outcome: !known ? 'created' : hasChanged ? 'updated' : 'unchanged',
    warnings: [...warnings, ...effects.warnings],
    job,
  };
}
