import { fullName } from '../../../core/wording/full-name.js';
import type { Body } from '../../typed/index.js';
import { table } from '../output.js';
import { heading, resultOf, type Stage } from './stage.js';

const STEPS: Extract<Body<'POST /campaigns'>, { type: 'outreach' }>['steps'] = [
  { type: 'invite', note: 'Hi {{firstName}}, I would like to hear about your work at {{company}}.' },
  { type: 'message', text: 'Thanks for connecting, {{firstName}}. Are you open to a short call?' },
  { type: 'wait', duration: '3d' },
  { type: 'message', text: 'Just checking in, {{firstName}}.' },
];

export async function showOutreach(stage: Stage, listId: string): Promise<void> {
  const { api, sandbox, viewer } = stage;
  heading("Outreach to the crawl's leads");
  const body = { type: 'outreach', name: 'Engineers', listId, steps: STEPS } as const;
  const preview = await api.call('POST /campaigns/preview', { body });
  console.log(
    `  Preview: ${preview.total} leads, expected to end by ${preview.forecast.finishAt?.slice(0, 10)}. The first note:`,
  );
  console.log(`  "${preview.leads[0]?.texts[0]?.text}"\n`);

  const {
    campaign: { id },
  } = await api.call('POST /campaigns', { body });
  await resultOf(stage, id);
  const { leads } = await api.call('GET /campaigns/:id/leads', { params: { id } });
  console.log(
    table(
      leads.map((lead) => [
        '',
        fullName(lead),
        lead.timeline.map(({ what }) => what.replace(': completed', '')).join(' → '),
      ]),
    ),
  );
  const followUps = (await sandbox.writes({ viewer })).filter(({ text }) =>
    text?.startsWith('Just checking'),
  ).length;
  console.log(
    `\n  ${leads.filter(({ status }) => status === 'replied').length} replied, so LinkedIn saw ${followUps} follow-ups.`,
  );
}
