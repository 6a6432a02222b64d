import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { createLogger } from '../../../core/logger.js';
import { andante, COMMAND_ARGS, temporaryDir } from '../../support/command.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

/** It sets the window's title, clears the screen in two ways, overwrites its line and reverses the text. */
const HOSTILE = 'Hi\x1b]0;title\x07\x1b[2J\x9b2J\x7f\rover\u202e 太郎';
const CONTROLS = /[^\P{Cc}\n\t]|\u202e/u;

const settingsOf = ({ key }) => ({ ANDANTE_URL: system.url, ANDANTE_API_KEY: key });

/** `script` gives the command a terminal, which ends each line with CR LF. */
async function inTerminal(user, args) {
  const command = [process.execPath, ...COMMAND_ARGS, args].join(' ');
  const { stdout } = await promisify(execFile)('script', ['-qc', command, '/dev/null'], {
    env: { PATH: process.env.PATH, ...settingsOf(user) },
  });
  return stdout.replaceAll('\r\n', '\n');
}

test.runIf(process.platform === 'linux')(
  "a stranger's control characters never reach a terminal, and a redirected export keeps them",
  async () => {
    const user = await system.account();
    const [{ memberId: member }] = await user.friends(1);
    await user.world.message({ member, text: HOSTILE });
    await user.sync();

    const [csv, lines, json, redirected] = await Promise.all([
      inTerminal(user, 'export conversations'),
      inTerminal(user, 'export conversations --format jsonl'),
      inTerminal(user, 'inbox --json'),
      andante(['export', 'conversations'], settingsOf(user)).exited,
    ]);
    for (const shown of [csv, lines, json]) expect(shown).not.toMatch(CONTROLS);
    expect(csv).toContain('Hi\\u001b]0;title\\u0007');
    expect(csv).toContain('太郎');
    expect(JSON.parse(lines).text).toBe(HOSTILE);
    expect(JSON.parse(json).conversations[0].lastMessage.text).toBe(HOSTILE);
    expect(parse(redirected.output, { columns: true, bom: true })[0].text).toBe(HOSTILE);
  },
);

test('an error that quotes a file has no control characters', async () => {
  const file = join(temporaryDir(), 'campaign.yaml');
  writeFileSync(file, `name: "${HOSTILE}`);
  const { code, output } = await andante(['start', file], settingsOf(await system.tenant())).exited;
  expect([code, output]).toEqual([2, expect.stringContaining('title')]);
  expect(output).not.toMatch(CONTROLS);
});

test('a log line has no control characters, and parses to the same text', () => {
  const lines = [];
  createLogger({ level: 'info', destination: { write: (line) => lines.push(line) } }).info(HOSTILE);
  expect(lines[0]).not.toMatch(CONTROLS);
  expect(JSON.parse(lines[0]).msg).toBe(HOSTILE);
});
