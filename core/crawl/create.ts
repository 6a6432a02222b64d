import { randomUUID } from 'node:crypto';
import type { Account } from '../accounts/store/accounts.js';
import { storedInput } from '../jobs/inputs.js';
import { createJob } from '../jobs/start.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import { createList, renameList } from '../lists/store/lists.js';
import { savePeople } from '../people/identity.js';
import type { PersonRef } from '../people/person.js';
import type { Tx } from '../store/store.js';
import type { CrawlCounts, CrawlSettings } from './crawl.js';
import { deleteCrawl, getCrawl, insertCrawl } from './store/crawls.js';
import { addEntries } from './store/frontier.js';

export interface CrawlPlan {
  name: string;
  seeds: PersonRef[];
  settings: CrawlSettings;
}

async function sow(
  tx: Tx,
  { jobId, tenantId, listId }: { jobId: string; tenantId: string; listId: string },
  { seeds, settings }: CrawlPlan,
): Promise<void> {
  const personIds = new Set((await savePeople(tx, tenantId, seeds)).map(({ person }) => person.id));
  const counts: CrawlCounts = {
    visited: 0,
    reused: 0,
    leads: 0,
    passed: 0,
    elsewhere: 0,
    hidden: 0,
    failed: 0,
    queued: personIds.size,
    anonymous: 0,
    dropped: 0,
  };
  await insertCrawl(tx, { jobId, listId, searchStart: settings.search ? 0 : null, counts });
  const seed = { jobId, source: 'seed', foundThrough: null, depth: 0, state: 'queued', score: 0 } as const;
  await addEntries(
    tx,
    [...personIds].map((personId) => ({ ...seed, personId, matched: [] })),
  );
}

export async function createCrawl(
  tx: Tx,
  account: Account,
  { id, isDraft, ...plan }: CrawlPlan & { id: string; isDraft?: boolean },
): Promise<void> {
  const [{ tenantId }, { name, settings }] = [account, plan];
  await createJob(tx, {
    id,
    tenantId,
    accountId: account.id,
    kind: 'crawl',
    name,
    input: settings,
    total: settings.maxProfiles,
    emitsEndEvent: true,
    isDraft,
    summary: `Crawl up to ${settings.maxProfiles} profiles, to depth ${settings.maxDepth}`,
  });
  const listId = randomUUID();
  await createList(tx, { id: listId, tenantId, name, sourceJobId: id, accountIds: [account.id] });
  await sow(tx, { jobId: id, tenantId, listId }, plan);
}

/** Takes the draft locked. It keeps its list, which an outreach campaign may already wait for. */
export async function replanCrawl(tx: Tx, draft: Job, plan: CrawlPlan): Promise<void> {
  const [{ id: jobId, tenantId }, { name, settings }] = [draft, plan];
  const { listId } = await getCrawl(tx.db, jobId);
  if (name !== draft.name) await renameList(tx.db, listId, name);
  updateJob(tx, draft, { name, input: storedInput(tx, 'crawl', settings), total: settings.maxProfiles });
  await deleteCrawl(tx, jobId);
  await sow(tx, { jobId, tenantId, listId }, plan);
}
