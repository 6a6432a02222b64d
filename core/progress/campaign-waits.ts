import type { Job } from '../jobs/store/jobs.js';
import { classOf } from '../jobs/wait-reasons.js';
import { explain, type Hold, isBrief } from '../jobs/waiting.js';
import type { Contender } from '../queue/entry.js';
import type { QueueView } from '../queue/view.js';
import type { Db } from '../store/database.js';
import { findAccountIdsOfCampaigns } from './store/work.js';

/** A campaign is not woken each time that its leads' reason changes, as it does when a cap opens at midnight. */
function mayBeOutdated({ kind, status, waiting }: Job): boolean {
  if (kind !== 'outreach' || status !== 'running' || !waiting) return false;
  return waiting.reason === 'leads' || ['budget', 'hours'].includes(classOf(waiting.reason));
}

/** What holds a campaign's new leads says more than what holds its follow-ups. Of several waits, the first to end counts. */
function holdOfCampaign(heads: readonly Contender[]): Hold | undefined {
  const approaches = heads.filter((head) => head.class === 'first_approach');
  const holds = (approaches.length > 0 ? approaches : heads).map(({ hold }) => hold);
  const lasting = holds.flatMap((hold) => (hold && !isBrief(hold) ? hold : []));
  if (lasting.length < holds.length) return { reason: 'leads', until: null };
  return lasting.sort((first, second) => (first.until ?? Infinity) - (second.until ?? Infinity))[0];
}

/** Gives the jobs with the present wait of each outreach campaign that has leads in a queue. The copies must not be stored. */
export async function withCampaignWaits(db: Db, jobs: readonly Job[], queues: QueueView): Promise<Job[]> {
  const accountIds = await findAccountIdsOfCampaigns(
    db,
    jobs.filter(mayBeOutdated).map(({ id }) => id),
  );
  const heads: Contender[] = [];
  for (const accountId of new Set([...accountIds.values()].flat()))
    heads.push(...(await queues.headsOf(accountId)));
  return jobs.map((job) => {
    const hold = accountIds.has(job.id) && holdOfCampaign(heads.filter(({ ownerId }) => ownerId === job.id));
    return hold && hold.reason !== job.waiting?.reason ? { ...job, waiting: explain(hold) } : job;
  });
}
