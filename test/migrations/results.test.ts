import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { variantDigestOf } from '../../core/outreach/variant-results.js';
import { databaseBefore } from '../support/migration.js';

test('stored outcomes and variants keep their results', async () => {
  const { insert, migrate } = await databaseBefore('results');
  const [campaignId, jobId, personId] = [randomUUID(), randomUUID(), randomUUID()];
  const step = {
    id: '1.true.1',
    type: 'message',
    variants: [{ name: 'Short', text: 'Hi' }, { text: 'Olá' }],
  };
  await insert('jobs', { id: campaignId, input: { steps: [{ id: '1', type: 'branch', onTrue: [step] }] } });
  await insert('jobs', { id: jobId, campaign_id: campaignId });
  const actionOf = (variant) => insert('actions', { job_id: jobId, step_id: step.id, variant });
  const actions = { Short: await actionOf('Short'), B: await actionOf('B') };
  const markedAt = new Date('2026-03-10');
  await insert('people', { id: personId, public_id: 'ada', outcome: 'meeting', outcome_at: markedAt });
  const leadOf = (day) => insert('prospects', { person_id: personId, contacted_at: day, lead_seq: 1 });
  const leads = [await leadOf('2026-01-01'), await leadOf('2026-03-01'), await leadOf('2026-04-01')];

  await migrate();
  for (const [name, read] of Object.entries(actions))
    expect((await read()).variant_digest).toBe(variantDigestOf(step, name));
  const marks = await Promise.all(leads.map(async (read) => (await read()).interested_at));
  expect(marks).toEqual([null, markedAt, null]);
});
