import type { JobInput, Progress } from '../../core/jobs/job.js';
import type { CollectKind } from '../../core/lists/collect.js';
import { postgres, reads } from '../jobs/activities.js';
import type { JobRun } from '../jobs/job-run.js';
import type { Process } from '../jobs/run-job.js';
import { runJob } from '../jobs/run-job.js';

/** For a source with rules on the profile, once its pages have been read. */
async function judgeProfiles(job: JobRun): Promise<void> {
  let candidates = await job.call(postgres.openCandidates, 'look for people whose profile the rules need');
  while (candidates.hasMore)
    candidates = await job.inTurn(reads.readCandidate, 'read a profile, and judge it');
}

async function collectSearch(job: JobRun): Promise<void> {
  let search = await job.call(postgres.openSearch, "load the search's progress");
  while (search.hasMore) search = await job.inTurn(reads.collectSearchPage, 'read a page of search results');
  await judgeProfiles(job);
  await job.call(postgres.finishSearch, 'end the search');
}

async function collectSalesSearch(job: JobRun): Promise<void> {
  let search = await job.call(postgres.openSalesSearch, "load the search's progress");
  while (search.lacksId)
    search = await job.inTurn(reads.findSavedByName, 'look for the saved search or list by its name');
  while (search.hasMore)
    search = await job.inTurn(reads.collectSalesPage, 'read a page of Sales Navigator leads');
  await judgeProfiles(job);
  await job.call(postgres.finishSalesSearch, 'end the search');
}

async function collectResponders(job: JobRun): Promise<void> {
  let post = await job.call(postgres.openPost, "load the post's progress");

  /** A part that cannot be read leaves the list partial, and the other goes on. */
  async function readResponders(): Promise<void> {
    while (post.hasMore.comments) post = await job.inTurn(reads.collectCommenters, 'read a page of comments');
    while (post.hasMore.reactions) post = await job.inTurn(reads.collectReactors, 'read a page of reactions');
  }

  if (post.lacksPosts) post = await job.inTurn(reads.findNewPosts, "look for the author's new posts");
  while (post.hasPost) {
    await readResponders();
    // LinkedIn files the responses to some posts under a second id, and answers the first with nothing.
    if (post.mayHaveOtherId) {
      post = await job.inTurn(reads.findPostThread, 'check why the post has no responses');
      await readResponders();
    }
    post = await job.call(postgres.closePost, "record the post's result");
  }
  await judgeProfiles(job);
  await job.call(postgres.finishPost, 'end the list');
}

async function collectInviters(job: JobRun): Promise<void> {
  let inviters = await job.call(postgres.openInviters, "load the list's progress");
  while (inviters.hasMore)
    inviters = await job.inTurn(reads.collectInvitersPage, 'read a page of received invitations');
  await judgeProfiles(job);
  await job.call(postgres.finishInviters, 'end the list');
}

async function collectEmployees(job: JobRun): Promise<void> {
  let staff = await job.call(postgres.openEmployees, "load the search's progress");
  if (!staff.knowsCompany) staff = await job.inTurn(reads.readEmployer, "read the company's page");
  while (staff.hasMore) staff = await job.inTurn(reads.collectEmployeesPage, 'read a page of its people');
  await judgeProfiles(job);
  await job.call(postgres.finishEmployees, 'end the search');
}

async function mapConnections(job: JobRun): Promise<void> {
  let map = await job.call(postgres.openConnectionMap, "load the map's progress");
  while (map.hasMoreOwn)
    map = await job.inTurn(reads.collectOwnConnections, "read a page of the account's connections");
  while (map.hasMoreToExpand)
    map = await job.inTurn(reads.collectTheirConnections, 'read a page of second-degree connections');
  await judgeProfiles(job);
  await job.call(postgres.finishConnectionMap, 'end the map');
}

async function readProfiles(job: JobRun): Promise<void> {
  let batch = await job.call(postgres.openProfileBatch, "load the batch's progress");
  while (batch.hasChangesToList || batch.hasMore) {
    const { done, total } = job.progress;
    batch = batch.hasChangesToList
      ? await job.call(postgres.listChangedJobs, 'put those who changed jobs on their list')
      : await job.inTurn(reads.readListedProfile, `read profile ${Math.min(done + 1, total)} of ${total}`);
  }
  await job.call(postgres.finishProfileBatch, 'end the batch');
}

/** For a campaign, so that it can write to connections while its invitations wait. */
async function findOwnConnections(job: JobRun): Promise<void> {
  let list = await job.call(postgres.openOwnConnections, "load the search's progress");
  while (list.hasMore)
    list = await job.inTurn(reads.matchOwnConnections, "read a page of the account's connections");
  await job.call(postgres.completeJob, 'end the search');
}

const PROCESSES: Record<CollectKind | 'own_connections', Process> = {
  own_connections: findOwnConnections,
  people_search: collectSearch,
  sales_search: collectSalesSearch,
  post_responders: collectResponders,
  inviters: collectInviters,
  employees: collectEmployees,
  connection_map: mapConnections,
  profiles: readProfiles,
};

/** Fills a list, or works through one, a page or a profile at a time. */
export function collectPeople(input: JobInput): Promise<Progress> {
  return runJob(input, (job) => PROCESSES[job.ref.kind as CollectKind](job));
}
