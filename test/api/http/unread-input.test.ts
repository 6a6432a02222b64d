import { expect, test } from 'vitest';
import { z } from 'zod';
import { ROUTES } from '../../../api/routes.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('a call that changes something refuses a setting that it does not have, by name', async () => {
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
  for (const [route, body, named] of [
    [`${path}/pause`, { resumeAt: '2040-01-01' }, 'resumeAt'],
    [`${path}/cancel?dryRun=true`, undefined, 'dryRun'],
    [`${path}/cancel`, { at: '2040-01-01' }, 'at'],
    ['/conversations/any/read', { read: false }, 'read'],
  ]) {
    expect(await user.send('POST', route, body)).toMatchObject({
      status: 400,
      error: { message: expect.stringContaining(`"${named}"`) },
    });
  }
  expect((await user.get(path)).campaign.status).toBe('running');
});

test('a read rejects a parameter that it does not have, but any list takes `limit` and `cursor`', async () => {
  const user = await system.account();
  for (const [route, named] of [
    ['/usage?userId=someone-else', 'userId'],
    ['/session?refresh=true', 'refresh'],
    ['/tags?q=warm', 'q'],
  ]) {
    expect(await user.send('GET', route)).toMatchObject({
      status: 400,
      error: { message: expect.stringContaining(`"${named}"`) },
    });
  }
  expect((await user.get('/tags?limit=100&cursor=')).tags).toEqual([]);
});

test('no route has a body or a query that would drop a field which it does not know', () => {
  const lenient = [];
  for (const { method, path, ...route } of Object.values(ROUTES).flat()) {
    for (const schema of [route.body, route.query].filter(Boolean)) {
      z.toJSONSchema(schema, {
        io: 'input',
        unrepresentable: 'any',
        override({ zodSchema, path: where }) {
          if (zodSchema instanceof z.ZodObject && !zodSchema.def.catchall)
            lenient.push(`${method} ${path} ${where.join('.')}`);
        },
      });
    }
  }
  // A crawl's `chosen` only labels its filters, and takes a typeahead's choice with whatever else that has.
  expect(lenient.filter((place) => !place.endsWith('.chosen.items'))).toEqual([]);
});
