import { setTimeout as delay } from 'node:timers/promises';
import { hasEnded } from '../../../core/jobs/job.js';
import { fullName } from '../../../core/wording/full-name.js';
import type { Body } from '../../typed/index.js';
import { table } from '../output.js';
import { heading, resultOf, type Stage, waitFor } from './stage.js';

const CAMPAIGN: Body<'POST /campaigns'> = {
  type: 'crawl',
  name: 'Senior engineers around Porto',
  search: { keywords: 'engineer', location: 'Porto' },
  maxSearchResults: 4,
  maxProfiles: 8,
  match: {
    groups: [
      ['engineer', 'engineering'],
      ['senior', 'lead'],
    ],
    exclude: ['sales'],
  },
  pace: { minGapSeconds: 0.5 },
};

async function follow({ api }: Stage, id: string, until: number): Promise<void> {
  let shown = until === Infinity ? -1 : 0;
  await waitFor('the crawl', async () => {
    const { progress } = await api.call('GET /campaigns/:id/progress', { params: { id } });
    const { done, total, status, waiting } = progress;
    if (done !== shown)
      console.log(`  ${'█'.repeat(done).padEnd(total, '░')} ${done}/${total}  ${waiting?.message ?? status}`);
    shown = done;
    return hasEnded(progress) || done >= until;
  });
}

async function pauseAndResume({ api, sandbox }: Stage, id: string): Promise<void> {
  await api.call('POST /campaigns/:id/pause', { params: { id } });
  const before = (await sandbox.requests({ operation: 'profile' })).length;
  await delay(2000);
  const during = (await sandbox.requests({ operation: 'profile' })).length - before;
  console.log(`  Paused for 2 seconds, in which LinkedIn saw ${during} profile reads. Resuming.`);
  await api.call('POST /campaigns/:id/resume', { params: { id } });
}

export async function showCrawl(stage: Stage): Promise<{ listId: string }> {
  const { api } = stage;
  heading(`Crawl: ${CAMPAIGN.name}`);
  const { campaign } = await api.call('POST /campaigns', { body: CAMPAIGN });
  const { id } = campaign;
  console.log(`  Workflow: ${campaign.workflowUrl}`);
  await follow(stage, id, 3);
  await pauseAndResume(stage, id);
  await follow(stage, id, Infinity);

  const { people } = await api.call('GET /campaigns/:id/people', {
    params: { id },
    query: { state: 'visited' },
  });
  const rows = people.map((person) => {
    const through = person.path.at(-2);
    return [
      person.lead ? '  ★' : '',
      fullName(person),
      person.headline?.split(' | ')[0],
      through ? `via ${fullName(through)}` : 'search',
    ];
  });
  console.log(`\n  Stored in Postgres (★ is a lead):\n${table(rows)}`);
  console.log(
    `\n  Webhook job_completed, signature verified:\n  ${JSON.stringify(await resultOf(stage, id))}`,
  );
  return campaign;
}
