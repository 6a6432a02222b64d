import { lockJob } from '../jobs/store/jobs.js';
import { addFoundLeads } from '../lists/lists.js';
import { findCampaignsThatCanRunOn } from '../lists/store/filling.js';
import type { NewLead } from '../lists/store/lists.js';
import type { Profile } from '../people/person.js';
import type { Tx } from '../store/store.js';
import { mainPosition } from '../wording/main-position.js';
import type { Crawl } from './store/crawls.js';
import { dropWeakest, type EntryRow, saveCrawl } from './store/frontier.js';
import { deleteCrawledRows } from './store/rows.js';

async function takeBackLeads(
  tx: Tx,
  { jobId, listId }: Crawl,
  personIds: readonly string[],
): Promise<number> {
  if (personIds.length === 0) return 0;
  const campaignIds = await findCampaignsThatCanRunOn(tx.db, listId);
  for (const id of campaignIds) await lockJob(tx, id);
  const deleted = await deleteCrawledRows(tx, { jobId, listId, campaignIds }, personIds);
  if (deleted > 0) tx.announce({ type: 'list', listId });
  return deleted;
}

/** Collects what one transaction changes in a crawl, keeps its counts in step, and saves it all together with its list. */
export class CrawlChange {
  readonly #entries: Map<string, EntryRow>;
  readonly #changed = new Map<string, EntryRow>();
  readonly #newLeads: NewLead[] = [];
  readonly #formerLeads: string[] = [];
  #displaced = 0;

  /** `stored` must have the entry of everyone whom the crawl has met, of those who will be put. */
  constructor(
    readonly crawl: Crawl,
    stored: readonly EntryRow[] = [],
  ) {
    this.#entries = new Map(stored.map((entry) => [entry.personId, entry]));
  }

  entryOf(personId: string): EntryRow | undefined {
    return this.#entries.get(personId);
  }

  /** A new lead's row in the list gets its company and title from `profile`. */
  put(entry: EntryRow, profile?: Profile): void {
    const { personId } = entry;
    const before = this.entryOf(personId);
    if (before) this.#count(before, -1);
    this.#count(entry, 1);
    this.#entries.set(personId, entry);
    this.#changed.set(personId, entry);
    if (before?.lead && !entry.lead) this.#formerLeads.push(personId);
    if (before?.lead || !entry.lead) return;
    const { companyName: company = null, title = null } = mainPosition(profile) ?? {};
    this.#newLeads.push({ personId, company, title, crawlId: this.crawl.jobId });
  }

  putInPlaceOfWeakest(entry: EntryRow): void {
    this.put(entry);
    this.#displaced++;
    this.crawl.counts.queued--;
    this.crawl.counts.dropped++;
  }

  async save(tx: Tx): Promise<void> {
    const { crawl } = this;
    const { listId, findings } = crawl;
    const removed = await takeBackLeads(tx, crawl, this.#formerLeads);
    const { size: added } = await addFoundLeads(tx, listId, this.#newLeads);
    findings.added = Math.max(0, (findings.added ?? 0) + added - removed);
    await saveCrawl(tx, crawl, [...this.#changed.values()]);
    if (this.#displaced > 0) await dropWeakest(tx, crawl.jobId, this.#displaced);
  }

  #count({ state, lead }: EntryRow, by: 1 | -1): void {
    const { counts } = this.crawl;
    if (state === 'queued' || state === 'passed') counts[state] = Math.max(0, counts[state] + by);
    if (lead) counts.leads += by;
  }
}
