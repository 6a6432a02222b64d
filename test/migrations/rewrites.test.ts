import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { digestOf, draftOf } from '../../core/actions/words.js';
import { databaseBefore } from '../support/migration.js';

test('a stored text that its approver rewrote is kept with its lead', async () => {
  const { insert, migrate } = await databaseBefore('rewrites');
  async function leadWith(text) {
    const id = randomUUID();
    const options = { settledText: true, draft: draftOf({ text: 'Grüß dich' }) };
    await insert('actions', { id, status: 'queued', step_id: '2', text, options });
    return insert('prospects', { action_id: id, lead_seq: 1 });
  }
  const rewritten = await leadWith('My own words');
  const unchanged = await leadWith('Grüß dich');
  await migrate();

  const text = { value: 'My own words', replaces: digestOf('Grüß dich') };
  expect([(await rewritten()).rewrites, (await unchanged()).rewrites]).toEqual([{ 2: { text } }, { 2: {} }]);
});
