import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { draftOf } from '../../core/actions/words.js';
import { databaseBefore } from '../support/migration.js';

test('stored campaigns hold at the note limit, and stored actions are neither sent again nor approved again', async () => {
  const { insert, migrate } = await databaseBefore('writes');
  const note = 'A note with "onNoteLimit": "send_without_note" in it';
  const stepsWith = (onNoteLimit) => [{ type: 'branch', onFalse: [{ type: 'invite', note, onNoteLimit }] }];
  const campaign = await insert('jobs', {
    kind: 'outreach',
    input: { steps: stepsWith('send_without_note') },
  });
  const [tenantId, accountId, keyId, directId, rewrittenId] = Array.from({ length: 5 }, () => randomUUID());
  await insert('tenants', { id: tenantId });
  const account = await insert('accounts', { id: accountId, tenant_id: tenantId });
  await insert('api_keys', { tenant_id: tenantId, name: 'Owner' });
  await insert('api_keys', { tenant_id: tenantId, name: 'CRM', id: keyId });
  async function action({ job_id: jobId = randomUUID(), ...row }) {
    await insert('jobs', { id: jobId });
    const owned = { tenant_id: tenantId, account_id: accountId, job_id: jobId };
    return insert('actions', { ...owned, type: 'send', status: 'queued', ...row });
  }
  const direct = await action({ id: directId, job_id: directId, created_by: 'CRM' });
  const requeued = await action({ sends: 1 });
  const rewritten = await action({ id: rewrittenId, text: 'My own words', options: { settledText: true } });
  await insert('events', { type: 'approval_requested', data: { actionId: rewrittenId, text: 'Grüß dich' } });
  const hold = { reason: 'note_limit', until: 1_900_000_000_000 };
  const held = await action({ type: 'connect', step_id: '1', options: { onNoteLimit: 'hold', hold } });
  await migrate();

  expect((await campaign()).input.steps).toEqual(stepsWith('hold'));
  expect(await direct()).toMatchObject({ status: 'queued', key_id: keyId });
  expect((await requeued()).status).toBe('unconfirmed');
  expect(draftOf(await rewritten())).toEqual(draftOf({ text: 'Grüß dich' }));
  expect([(await held()).options, (await account()).rests]).toEqual([{}, { note: hold.until }]);
});
