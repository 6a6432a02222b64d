import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { CrawlCounts, CrawlSettings } from '../domain/crawl.js';
import type { PersonRef } from '../domain/person.js';
import type { Account } from './accounts.js';
import { addEntries } from './crawl-entries.js';
import type { Db } from './database.js';
import { createJob } from './jobs.js';
import { createList } from './lists.js';
import { savePeople } from './people.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Crawl = Selectable<Tables['crawls']>;

export interface NewCrawl {
  id: string;
  name: string;
  seeds: PersonRef[];
  settings: CrawlSettings;
}

export async function createCrawl(
  tx: Tx,
  account: Account,
  { id, name, seeds, settings }: NewCrawl,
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
  await addEntries(
    tx,
    [...personIds].map((personId) => ({ ...seed, personId, matched: [] })),
  );
}

export function getCrawl(db: Db, jobId: string): Promise<Crawl> {
  return db.selectFrom('crawls').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

/** Its job's lock guards the row. */
export async function saveCrawl(tx: Tx, { jobId, counts, ...columns }: Crawl): Promise<void> {
  await tx.db
    .updateTable('crawls')
    .set({ ...columns, counts: JSON.stringify(counts) })
    .where('jobId', '=', jobId)
    .execute();
}
