import { setTimeout as delay } from 'node:timers/promises';
import { hasEnded, type Progress } from '../../domain/job.js';
import { fullName, type PersonCard } from '../../domain/person.js';
import { heading, type Stage, waitFor } from './stage.js';

const CAMPAIGN = {
  type: 'crawl',
  name: 'Senior engineers around Porto',
  search: { keywords: 'engineer', location: 'Porto' },
  maxSearchResults: 4,
  maxProfiles: 12,
  match: {
    groups: [
      ['engineer', 'engineering'],
      ['senior', 'lead'],
    ],
    exclude: ['sales'],
  },
  pace: { minGapSeconds: 0.5 },
};

async function follow(
  { api }: Stage,
  id: string,
  isFarEnough: (progress: Progress) => boolean,
): Promise<void> {
  let shown = 0;
  await waitFor('the crawl', async () => {
    const { progress } = await api.get<{ progress: Progress }>(`/campaigns/${id}/progress`);
    const { done, total, status, waiting } = progress;
    if (done !== shown)
      console.log(`  ${'█'.repeat(done).padEnd(total, '░')} ${done}/${total}  ${waiting?.message ?? status}`);
    shown = done;
    return hasEnded(progress) || isFarEnough(progress);
  });
}

async function pauseAndResume({ api, sandbox }: Stage, id: string): Promise<void> {
  await api.post(`/campaigns/${id}/pause`);
  const before = (await sandbox.requests({ operation: 'profile' })).length;
  await delay(2000);
  const during = (await sandbox.requests({ operation: 'profile' })).length - before;
  console.log(`  Paused for 2 seconds, in which LinkedIn saw ${during} profile reads. Resuming.`);
  await api.post(`/campaigns/${id}/resume`);
}

export async function showCrawl(stage: Stage): Promise<{ listId: string }> {
  const { api, receiver } = stage;
  heading(`Crawl: ${CAMPAIGN.name}`);
  const { campaign } = await api.post<{ campaign: { id: string; workflowUrl: string; listId: string } }>(
    '/campaigns',
    CAMPAIGN,
  );
  console.log(`  Workflow: ${campaign.workflowUrl}`);
  await follow(stage, campaign.id, ({ done }) => done >= 4);
  await pauseAndResume(stage, campaign.id);
  await follow(stage, campaign.id, () => false);

  const { people } = await api.get<{ people: (PersonCard & { lead: boolean; path: PersonCard[] })[] }>(
    `/campaigns/${campaign.id}/people?state=visited`,
  );
  console.log('\n  Stored in Postgres (★ is a lead):');
  for (const person of people) {
    const through = person.path.at(-2);
    console.log(
      `  ${person.lead ? '★' : ' '} ${fullName(person).padEnd(28)} ${person.headline?.split(' | ')[0]?.padEnd(48)} ${through ? `via ${fullName(through)}` : 'search'}`,
    );
  }
  const event = await waitFor('the webhook', () =>
    receiver.verified.find(({ event, data }) => event === 'job_completed' && data.jobId === campaign.id),
  );
  console.log(`\n  Webhook ${event.event}, signature verified:\n  ${JSON.stringify(event.data.result)}`);
  return campaign;
}
