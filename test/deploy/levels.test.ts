import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

function check(file, source) {
  const root = mkdtempSync(join(tmpdir(), 'andante-levels-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), source);
  return spawnSync(process.execPath, ['scripts/check-levels.mjs', root], { encoding: 'utf8' });
}

test.each([
  ['jobs/ending.ts', "import { endLead } from '../outreach/lead-ending.js';"],
  ['jobs/store/jobs.ts', "import {\n  type Lead,\n  saveLead,\n} from '../../outreach/store/leads.js';"],
  ['jobs/ending.ts', "export * from '../outreach/lead-ending.js';"],
  ['jobs/ending.ts', "import '../outreach/lead-ending.js';"],
  ['time.ts', "const { endLead } = await import(\n  './outreach/lead-ending.js'\n);"],
])('core/%s may not say %j', (file, source) => {
  expect(check(file, source)).toMatchObject({ status: 1, stderr: expect.stringContaining('higher level') });
});

test('a folder may import values from below, and types from anywhere', () => {
  const source = "import type { Lead } from '../outreach/store/leads.js';\nimport { DAY } from '../time.js';";
  expect(check('jobs/ending.ts', source)).toMatchObject({ status: 0, stderr: '' });
});

test('a new folder must be given a level', () => {
  expect(check('novelty/index.ts', '')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no level'),
  });
});
