import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { andante, temporaryDir } from '../../support/command.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('the command schedules, snoozes, starts later, and reads the feed', async () => {
  const user = await system.account();
  const [{ memberId }] = await user.friends(1);
  await user.world.message({ member: memberId, text: 'Tell me more' });
  await user.sync();
  const [{ id }] = (await user.get('/conversations')).conversations;
  const file = join(temporaryDir(), 'crawl.json');
  writeFileSync(file, JSON.stringify({ type: 'crawl', name: 'Later', seeds: [memberId] }));
  async function run(...args) {
    const { code, output } = await andante(args, { ANDANTE_URL: system.url, ANDANTE_API_KEY: user.key })
      .exited;
    expect(code, output).toBe(0);
    return output;
  }

  expect(await run('send', '--recipient', id, '--text', 'Any news?', '--send-at', '2w')).toContain(
    'scheduled for',
  );
  expect(await run('scheduled')).toContain('Any news?');
  expect(await run('inbox', 'snooze', id, '3d')).toContain('Snoozed until');
  await run('inbox', 'unsnooze', id);
  expect((await user.get(`/conversations/${id}`)).conversation.snoozedUntil).toBeNull();
  expect(await run('start', file, '--at', '2d')).toContain('Waiting for its start time');
  expect(await run('inbox', 'changes')).toMatch(/Tell me more\nFor later changes, add --cursor \w+/);
  expect(await run('export', 'messages', memberId)).toContain('Tell me more');
});
