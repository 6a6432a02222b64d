import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { andante, temporaryDir } from '../../support/command.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const commands = [
  ...readFileSync('docs/schedules.md', 'utf8').matchAll(/^npx andante (.*) --sandbox$/gm),
].map(([, line]) => [...line.matchAll(/(["'])(.*?)\1|\S+/g)].map(([word, _quote, quoted]) => quoted ?? word));

test('the commands of the page on schedules set up what it says', async () => {
  const user = await system.account();
  const given = { 'weekly.yaml': join(temporaryDir(), 'weekly.yaml') };
  async function run(words) {
    const args = words.map((word) => given[word] ?? word);
    const { code, output } = await andante(args, { ANDANTE_URL: system.url, ANDANTE_API_KEY: user.key })
      .exited;
    expect({ args, code, output }).toMatchObject({ code: 0 });
    return output;
  }

  [, given.LIST] = /List: (\S+)/.exec(await run(commands.shift()));
  writeFileSync(
    given['weekly.yaml'],
    `{type: outreach, name: Weekly, listId: ${given.LIST}, steps: [{type: follow}]}`,
  );
  await run(commands.shift());
  await eventually(async () => (await user.world.writes()).length > 0);
  expect(await run(commands.shift())).toContain('List of those who changed jobs');
  await run(commands.shift());
  expect(await run(commands.shift())).toMatch(
    /Engineers +search +1w .*added 20.*Changed jobs +profiles.*dossier/s,
  );
  expect(commands).toEqual([]);

  const [{ id }] = (await user.get('/schedules')).schedules;
  await run(['schedules', 'edit', id, '--max-results', '5', '--no-match']);
  expect(await run(['schedules', 'pause', id])).toContain('paused');
  const { settings } = (await user.get(`/schedules/${id}`)).schedule;
  expect([settings.maxResults, settings.match]).toEqual([5, undefined]);
});
