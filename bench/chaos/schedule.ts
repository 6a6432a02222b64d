// A search that is due every ten seconds, and that finds one more person in each run.
import type { Andante, WebhookEvent } from '../../clients/typed/index.js';
import type { Account } from '../support/accounts.js';

const NAME = 'Scheduled under chaos';

export async function startSchedule(client: Andante, { userId }: Account): Promise<void> {
  await client.call('POST /schedules', {
    userId,
    body: { type: 'search', name: NAME, every: '10s', search: { keywords: 'engineer' }, maxResults: 1 },
  });
}

/** `calmSince` is the end of the last disruption, or undefined while they go on. */
export function judgeSchedule(
  events: WebhookEvent[],
  calmSince: number | undefined,
): { twice: string[]; stopped: string[] } {
  const runs = events.flatMap(({ event, data, timestamp }) =>
    event === 'job_completed' && data.name === NAME ? { jobId: data.jobId, at: Date.parse(timestamp) } : [],
  );
  const jobIds = runs.map(({ jobId }) => jobId);
  const hasGoneOn = runs.filter(({ at }) => at > (calmSince ?? Infinity)).length >= 2;
  return {
    twice: jobIds.filter((id, index) => jobIds.indexOf(id) < index).map((id) => `the end of the run ${id}`),
    // The first of the two may have started before the last disruption.
    stopped: hasGoneOn
      ? []
      : [`It has completed ${runs.length} runs, and not two since the last disruption.`],
  };
}
