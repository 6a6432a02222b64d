import { heading, type Stage, waitFor } from './stage.js';

export async function showSchedule(stage: Stage, listId: string): Promise<void> {
  const { api, sandbox, events } = stage;
  heading("Schedule: watch the crawl's leads for job changes");
  const { leads } = await api.call('GET /lists/:id/leads', { params: { id: listId } });
  await sandbox.changeJob({ id: leads[0]?.memberId ?? '', title: 'Head of Engineering' });
  const { schedule } = await api.call('POST /schedules', {
    body: { type: 'profiles', name: 'Changed jobs', every: '10s', listId, changedListId: 'new' },
  });
  const params = { id: schedule.id };
  console.log('  It reads them again every 10 seconds here, and would do so every month in real use.');
  console.log(`  Temporal Schedule: ${schedule.scheduleUrl}`);

  const change = await waitFor('a job change', () =>
    events.flatMap((one) => (one.event === 'person_changed_job' ? one.data : [])).at(0),
  );
  console.log(`\n  Webhook person_changed_job: ${change.person.name}. ${change.message}`);
  const run = await waitFor('the run that found it', async () =>
    (await api.call('GET /schedules/:id', { params })).schedule.runs.find(({ added }) => added > 0),
  );
  await api.call('POST /schedules/:id/pause', { params });
  console.log(
    `  The run added ${run.added} to the list "${schedule.name}", where a campaign could congratulate them.`,
  );
}
