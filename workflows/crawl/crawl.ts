import { nextReadOf } from '../../core/crawl/order.js';
import type { JobInput, Progress } from '../../core/jobs/job.js';
import { MOST_FAILURES_IN_A_ROW } from '../../core/jobs/job.js';
import { postgres, reads } from '../jobs/activities.js';
import { StepFailed } from '../jobs/interruptions.js';
import { runJob } from '../jobs/run-job.js';

/** Walks outward from seeds and search hits, in the crawl's order. After a correction it first judges everyone whom it has met again. */
export function crawlCampaign(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    let crawl = await job.call(postgres.openCrawl, 'read where the crawl stands');

    while (crawl.isJudging)
      crawl = await job.call(postgres.judgeCrawlAgain, 'judge a batch of people by the new rules');

    for (let read = nextReadOf(crawl); read; read = nextReadOf(crawl)) {
      switch (read) {
        case 'hits':
          crawl = await job.inTurn(reads.readNextHits, 'read a page of search results');
          break;
        case 'connections':
          crawl = await job.inTurn(reads.readNextConnections, "read a page of a person's connections");
          break;
        case 'profile':
          crawl = await job.inTurn(
            reads.visitNextProfile,
            `visit profile ${crawl.visited + 1} of ${crawl.maxProfiles}`,
          );
      }

      // One page that cannot be read is passed over.
      if (crawl.failure && crawl.failuresInARow >= MOST_FAILURES_IN_A_ROW)
        throw new StepFailed(crawl.failure);
    }

    await job.call(postgres.finishCrawl, 'end the crawl');
  });
}
