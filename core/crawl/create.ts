import { randomUUID } from 'node:crypto';
import type { Account } from '../accounts/store/accounts.js';
import { createJob } from '../jobs/start.js';
import { createList } from '../lists/store/lists.js';
import { savePeople } from '../people/identity.js';
import type { PersonRef } from '../people/person.js';
import type { Tx } from '../store/store.js';
import type { CrawlCounts, CrawlSettings } from './crawl.js';
import { addEntries } from './store/frontier.js';

export interface NewCrawl {
  id: string;
  name: string;
  seeds: PersonRef[];
  settings: CrawlSettings;
  isDraft?: boolean;
}

export async function createCrawl(
  tx: Tx,
  account: Account,
  { id, name, seeds, settings, isDraft }: NewCrawl,
): Promise<void> {
  const { tenantId } = account;
  await createJob(tx, {
    id,
    tenantId,
    accountId: account.id,
    kind: 'crawl',
    name,
    input: settings,
    total: settings.maxProfiles,
    announce: true,
    isDraft,
    summary: `Crawl up to ${settings.maxProfiles} profiles, to depth ${settings.maxDepth}`,
  });
  const listId = randomUUID();
  await createList(tx, { id: listId, tenantId, name, sourceJobId: id });
  const personIds = new Set((await savePeople(tx, tenantId, seeds)).map(({ person }) => person.id));
  const counts: CrawlCounts = {
    visited: 0,
    reused: 0,
    leads: 0,
    passed: 0,
    hidden: 0,
    failed: 0,
    queued: personIds.size,
    anonymous: 0,
    dropped: 0,
  };
  await tx.db
    .insertInto('crawls')
    .values({ jobId: id, listId, searchStart: settings.search ? 0 : null, counts: JSON.stringify(counts) })
    .execute();
  const seed = {
    jobId: id,
    source: 'seed',
    foundThrough: null,
    depth: 0,
    state: 'queued',
    score: 0,
  } as const;
  addEntries(
    tx,
    [...personIds].map((personId) => ({ ...seed, personId, matched: [] })),
  );
}
