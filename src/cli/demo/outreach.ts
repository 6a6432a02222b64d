import type { Forecast } from '../../domain/outreach/forecast.js';
import { fullName, type PersonCard } from '../../domain/person.js';
import { heading, type Stage, waitFor } from './stage.js';

const STEPS = [
  { type: 'invite', note: 'Hi {{firstName}}, I would like to hear about your work at {{company}}.' },
  { type: 'message', text: 'Thanks for connecting, {{firstName}}. Are you open to a short call?' },
  { type: 'wait', duration: '3d' },
  { type: 'message', text: 'Just checking in, {{firstName}}.' },
];

type Lead = PersonCard & { status: string; timeline: { what: string }[]; texts: { text: string }[] };

export async function showOutreach({ api, sandbox, receiver, viewer }: Stage, listId: string): Promise<void> {
  heading("Outreach to the crawl's leads");
  const body = { type: 'outreach', name: 'Engineers', listId, steps: STEPS };
  const preview = await api.post<{ total: number; leads: Lead[]; forecast: Forecast }>(
    '/campaigns/preview',
    body,
  );
  console.log(
    `  Preview: ${preview.total} leads, expected to end by ${preview.forecast.finishAt?.slice(0, 10)}. The first note:`,
  );
  console.log(`  "${preview.leads[0]?.texts[0]?.text}"\n`);

  const { campaign } = await api.post<{ campaign: { id: string } }>('/campaigns', body);
  await waitFor('the campaign', () =>
    receiver.verified.find(({ event, data }) => event === 'job_completed' && data.jobId === campaign.id),
  );
  const { leads } = await api.get<{ leads: Lead[] }>(`/campaigns/${campaign.id}/leads`);
  for (const lead of leads)
    console.log(
      `  ${fullName(lead).padEnd(26)} ${lead.timeline.map(({ what }) => what.replace(': completed', '')).join(' → ')}`,
    );
  const followUps = (await sandbox.writes({ viewer })).filter(({ text }) =>
    text?.startsWith('Just checking'),
  ).length;
  console.log(
    `\n  ${leads.filter(({ status }) => status === 'replied').length} replied, so LinkedIn saw ${followUps} follow-ups.`,
  );
}
