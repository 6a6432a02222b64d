import type { CrawlStep } from '../core/crawl/crawl.js';
import type { JobInput, Progress } from '../core/jobs/job.js';
import { runJob } from './job-run.js';

/** Walks outward from seeds and search hits, breadth first, one paced step at a time. */
export function crawlCampaign(input: JobInput): Promise<Progress> {
  return runJob<CrawlStep>(input, async (job) => {
    for await (const step of job.turns()) {
      const { done, total } = job.progress;
      const summaries: Record<CrawlStep, string> = {
        readSearchPage: 'Read a page of search results',
        visitProfile: `Visit profile ${done + 1} of ${total}`,
        readConnectionsPage: "Read a page of a person's connections",
      };
      await job.run(step, summaries[step]);
    }
  });
}
