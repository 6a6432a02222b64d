import { randomUUID } from 'node:crypto';
import type { Account } from '../accounts/store/accounts.js';
import { storedInput } from '../jobs/inputs.js';
import { createJob } from '../jobs/start.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import { createList, renameList } from '../lists/store/lists.js';
import { savePeople } from '../people/identity.js';
import type { PersonRef } from '../people/person.js';
import type { Tx } from '../store/store.js';
import { assessorOf, newEntry } from './assess.js';
import type { CrawlCounts, CrawlSettings } from './crawl.js';
import { deleteCrawl, getCrawl, insertCrawl } from './store/crawls.js';
import { saveCrawl } from './store/frontier.js';

export interface CrawlPlan {
  name: string;
  seeds: PersonRef[];
  settings: CrawlSettings;
  /** An existing list to add its leads to, in place of a new one. */
  listId?: string;
  /** Whether whoever gave `listId` may not have anything sent without approval. */
  needsApproval?: boolean;
}

async function sow(
  tx: Tx,
  { jobId, tenantId, listId }: { jobId: string; tenantId: string; listId: string },
  { seeds, settings }: CrawlPlan,
): Promise<void> {
  const people = new Map((await savePeople(tx, tenantId, seeds)).map(({ person }) => [person.id, person]));
  const counts: CrawlCounts = {
    visited: 0,
    reused: 0,
    leads: 0,
    passed: 0,
    elsewhere: 0,
    hidden: 0,
    failed: 0,
    queued: people.size,
    anonymous: 0,
    dropped: 0,
  };
  const crawl = await insertCrawl(tx, { jobId, listId, searchStart: settings.search ? 0 : null, counts });
  const { assess } = assessorOf(settings, crawl.findings, tx.now);
  const entries = [...people.values()].map(({ id, headline, location }) =>
    assess(newEntry(id, { source: 'seed', foundThrough: null, depth: 0 }), {
      headline,
      location,
      isConnection: false,
      isOwn: false,
      hasGoodReferrer: true,
    }),
  );
  await saveCrawl(tx, crawl, entries);
}

export async function createCrawl(
  tx: Tx,
  account: Account,
  { id, isDraft, ...plan }: CrawlPlan & { id: string; isDraft?: boolean },
): Promise<void> {
  const { tenantId } = account;
  const { name, settings } = plan;
  await createJob(tx, {
    id,
    tenantId,
    accountId: account.id,
    kind: 'crawl',
    name,
    input: { ...settings, needsApproval: (plan.listId && plan.needsApproval) || undefined },
    fillsListId: plan.listId,
    total: settings.maxProfiles,
    emitsEndEvent: true,
    isDraft,
    summary: `Crawl up to ${settings.maxProfiles} profiles, to depth ${settings.maxDepth}`,
  });
  const listId = plan.listId ?? randomUUID();
  if (!plan.listId)
    await createList(tx, { id: listId, tenantId, name, sourceJobId: id, accountIds: [account.id] });
  await sow(tx, { jobId: id, tenantId, listId }, plan);
}

/** The caller must hold the draft's row lock. It keeps its list, which an outreach campaign may already wait for. */
export async function replanCrawl(tx: Tx, draft: Job, plan: CrawlPlan): Promise<void> {
  const { id: jobId, tenantId } = draft;
  const { name, settings } = plan;
  const { listId } = await getCrawl(tx.db, jobId);
  if (name !== draft.name && !draft.fillsListId) await renameList(tx.db, listId, name);
  updateJob(tx, draft, { name, input: storedInput(tx, 'crawl', settings), total: settings.maxProfiles });
  await deleteCrawl(tx, jobId);
  await sow(tx, { jobId, tenantId, listId }, plan);
}
