import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { sandboxControl } from '../../sandbox/control-client.js';
import { Journal } from '../../sandbox/journal.js';
import { startSandbox } from '../../sandbox/server.js';
import { temporaryDir } from '../support/command.js';

test('a journal keeps every entry that was written whole, wherever other writes were cut short', () => {
  const path = join(temporaryDir(), 'journal.jsonl');
  const entry = fc.record({ text: fc.oneof(fc.string(), fc.json()), inner: fc.record({ at: fc.nat() }) });
  const write = fc.record({ entry, cutAt: fc.option(fc.nat(), { freq: 2 }) });
  const isKept = (writes) => {
    const lines = writes.map(({ entry, cutAt }) => {
      const line = `${JSON.stringify(entry)}\n`;
      return cutAt === null ? line : line.slice(0, cutAt % line.length);
    });
    writeFileSync(path, lines.join(''));
    new Journal(path).add({ text: 'last' });
    const whole = writes.filter(({ cutAt }) => cutAt === null).map(({ entry }) => entry);
    expect(new Journal(path).entries).toEqual([...whole, { text: 'last' }]);
  };
  fc.assert(fc.property(fc.array(write), isKept), { seed: 1 });
});

test('the sandbox starts on a log with lines that make no sense, and keeps the rest', async () => {
  const stateDir = temporaryDir();
  const first = await startSandbox({ stateDir, people: 1 });
  const { memberId: id } = await sandboxControl(first.url).signIn({});
  await sandboxControl(first.url).updatePerson({ id, firstName: 'Kept' });
  await first.stop();
  const changes = join(stateDir, 'changes.jsonl');
  writeFileSync(changes, `null\n\0\0\0\n7\n{"type":"activity"}\n${readFileSync(changes, 'utf8')}`);
  appendFileSync(join(stateDir, 'requests.jsonl'), '{"seq":\n');

  const second = await startSandbox({ stateDir, people: 1 });
  onTestFinished(second.stop);
  expect((await sandboxControl(second.url).person({ id })).firstName).toBe('Kept');
  expect(await sandboxControl(second.url).requests({})).toEqual([]);
});

test('a fault whose response cannot be sent fails only its own request', async () => {
  const { url, stop } = await startSandbox({ people: 1 });
  onTestFinished(stop);
  const { cookies } = await sandboxControl(url).signIn({});
  await sandboxControl(url).addFault({ effect: { type: 'status', status: 429, headers: { 'no name': '' } } });
  const response = await fetch(`${url}/voyager/api/me`, {
    headers: { cookie: cookies, 'csrf-token': /ajax:\d+/.exec(cookies)[0] },
    signal: AbortSignal.timeout(10_000),
  });
  expect([response.status, await response.text()]).toEqual([500, expect.stringContaining('no name')]);
});
