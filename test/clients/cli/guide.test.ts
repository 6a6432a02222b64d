import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { startSandbox } from '../../../sandbox/server.js';
import { client } from '../../support/client.js';
import { andante, startStack, temporaryDir } from '../../support/command.js';
import { eventually } from '../../support/eventually.js';

const blocks = [...readFileSync('docs/guide.md', 'utf8').matchAll(/```sh\n(.*?)\n```/gs)].map(
  ([, block]) => block,
);
const wordsOf = (line) => [...line.matchAll(/"(.*?)"|\S+/g)].map(([word, quoted]) => quoted ?? word);

test("the guide's commands do what it says, in the sandbox and on an account of one's own", async () => {
  const [dataDir, dir] = [temporaryDir(), temporaryDir()];
  const linkedIn = await startSandbox({});
  onTestFinished(linkedIn.stop);
  const given = { 'cookies.txt': join(dir, 'cookies.txt'), 'mine.yaml': join(dir, 'mine.yaml') };
  writeFileSync(given['cookies.txt'], (await sandboxControl(linkedIn.url).signIn({ member: 7 })).cookies);
  writeFileSync(
    given['mine.yaml'],
    readFileSync('examples/first.yaml', 'utf8').replace('leads.csv', resolve('examples/leads.csv')),
  );

  async function nextBlock() {
    let said = '';
    for (const line of blocks.shift().split('\n')) {
      const [npx, command, ...args] = wordsOf(line).map((word) => given[word] ?? word);
      expect([npx, command]).toEqual(['npx', 'andante']);
      const { code, output } = await andante([...args, '--data-dir', dataDir]).exited;
      expect({ line, code, output }).toMatchObject({ code: 0 });
      said += output;
    }
    return said;
  }

  expect(blocks.shift()).toBe('npm start');
  const { runtime } = await startStack(dataDir, { ANDANTE_LINKEDIN_URL: linkedIn.url });
  const [user, sandbox] = [client(runtime.apiUrl, runtime.sandboxApiKey), sandboxControl(runtime.sandboxUrl)];
  const viewer = (await user.get('/session')).account.memberId;
  await sandbox.behave({ viewer, answerSeconds: 2 });

  expect(await nextBlock()).toContain('Hi Nkechi, we both started in support.');
  [, given.CAMPAIGN] = /Campaign +(\S+)/.exec(await nextBlock());
  await eventually(async () => (await user.get('/approvals')).approvals.length === 6);
  expect(await nextBlock()).toContain('Approved 6.');

  await eventually(async () => (await user.get('/approvals')).approvals.length === 5);
  expect(await nextBlock()).toContain('Approved 5.');
  await eventually(
    async () => (await user.get(`/campaigns/${given.CAMPAIGN}/funnel`)).funnel.total.replied === 1,
  );
  expect(await nextBlock()).toMatch(/Nkechi Rookfield +replied/);
  expect(await nextBlock()).toMatch(/Nkechi Rookfield .*←.*Sent\..*interested.*Total +6 +5 +\d +1 +1/s);
  expect((await sandbox.writes({ viewer })).map(({ text }) => text)).toContain('Does Tuesday suit you?');

  expect(await nextBlock()).toMatch(/Connected.*default .* active/s);
  expect(await nextBlock()).toMatch(/company +Foxglove Systems/);
  expect(await nextBlock()).toMatch(/6 leads.*Campaign +\S+/s);
  expect(blocks).toEqual([]);
});
