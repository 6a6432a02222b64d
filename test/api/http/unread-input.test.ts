import { expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('a call that would begin work refuses a setting that it does not have, and one that stops work never does', async () => {
  const user = await system.account();
  const [stranger] = await user.strangers(1);
  const { path } = await user.outreach([stranger], [{ type: 'wait', duration: '2d' }], { draft: true });
  for (const [route, body, named] of [
    [`${path}/start`, { whenever: '2040-01-01' }, 'whenever'],
    [`${path}/start?dryRun=true`, undefined, 'dryRun'],
    ['/connect?draft=true', { profileUrl: stranger.publicId }, 'draft'],
  ]) {
    expect(await user.send('POST', route, body)).toMatchObject({
      status: 400,
      error: { message: expect.stringContaining(named) },
    });
  }
  expect((await user.get(path)).campaign.status).toBe('draft');
  expect((await user.get('/actions')).actions).toEqual([]);

  await user.post(`${path}/start`, {});
  await user.post(`${path}/pause?source=crm`, { reason: 'Holiday' });
  expect((await user.get(path)).campaign.status).toBe('paused');
});
