import { expect, test } from 'vitest';
import { BACK_UP, RESTORE } from '../../support/backup.js';
import { INVITE, message, texts, wait } from '../../support/steps.js';
import { ownSystem } from '../../support/system.js';

test('what went out between a backup and its restore is not sent again', async () => {
  const system = await ownSystem();
  const user = await system.account();
  const [[between, unbegun], [stranger]] = [await user.friends(2), await user.strangers(1)];
  const steps = (duration) => [message('First'), wait(duration), message('Second')];
  const sequence = await user.outreach([between], steps('1h'));
  await sequence.lead(between, 'delay');
  await user.post('/writes/hold');
  const others = [
    await user.outreach([unbegun], [message('Only')]),
    await user.outreach([stranger], [{ ...INVITE, note: 'Note' }]),
  ];
  await others[0].lead(unbegun, 'writes_held');
  await others[1].lead(stranger, 'writes_held');
  await system.sql(BACK_UP);

  async function letAllGo() {
    await user.patch(sequence.path, { steps: steps('1s') });
    await user.post('/writes/release');
    for (const { id } of [sequence, others[0]]) await user.ended(id);
    await others[1].lead(stranger, 'acceptance');
    return (await texts(user)).sort();
  }
  expect(await letAllGo()).toEqual(['First', 'Note', 'Only', 'Second']);
  await system.withoutWorker(() => system.sql(RESTORE));
  expect((await user.get(sequence.path)).campaign.status).toBe('running');
  expect(await letAllGo()).toEqual(['First', 'Note', 'Only', 'Second']);
});
