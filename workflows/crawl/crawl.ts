import type { JobInput, Progress } from '../../core/jobs/job.js';
import { MOST_FAILURES_IN_A_ROW } from '../../core/jobs/job.js';
import { postgres, reads } from '../jobs/activities.js';
import { StepFailed } from '../jobs/interruptions.js';
import { runJob } from '../jobs/run-job.js';

/** Walks outward from seeds and search hits, breadth first: all that can add to a depth is read before anyone deeper is visited. */
export function crawlCampaign(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    let crawl = await job.call(postgres.openCrawl, 'read where the crawl stands');

    while (crawl.visited < crawl.maxProfiles) {
      const depth = crawl.nextDepth ?? Infinity;
      const mayGrow = !crawl.isFrontierFull;

      if (mayGrow && crawl.hasMoreHits && depth > 0) {
        crawl = await job.inTurn(reads.readNextHits, 'read a page of search results');
      } else if (mayGrow && (crawl.connectionsDepth ?? Infinity) < depth) {
        crawl = await job.inTurn(reads.readNextConnections, "read a page of a person's connections");
      } else if (crawl.nextDepth !== null) {
        crawl = await job.inTurn(
          reads.visitNextProfile,
          `visit profile ${crawl.visited + 1} of ${crawl.maxProfiles}`,
          { depth },
        );
      } else {
        break;
      }

      // One page that cannot be read is passed over.
      if (crawl.failure && crawl.failuresInARow >= MOST_FAILURES_IN_A_ROW)
        throw new StepFailed(crawl.failure);
    }

    await job.call(postgres.finishCrawl, 'end the crawl');
  });
}
