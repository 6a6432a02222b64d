// Runs the client's parsers on recorded responses, and compares them with the folder's index.json.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Recording } from './captures/check.js';
import { MESSAGING } from './captures/messaging.js';
import { READING } from './captures/reading.js';

const CHECKS = [...READING, ...MESSAGING];

const folder = process.argv[2];
if (!folder) {
  console.error('Name a folder of recordings: npm run check:captures -- DIR');
  process.exit(2);
}
const read = <T>(name: string): T =>
  JSON.parse(readFileSync(resolve(process.env.INIT_CWD ?? '.', folder, name), 'utf8'));

const counts = { passed: 0, failed: 0, skipped: 0 };
for (const entry of read<{ files: Recording[] }>('index.json').files) {
  const check = CHECKS.find(({ request }) => request.test(entry.request));
  let outcome: keyof typeof counts = check ? 'passed' : 'skipped';
  try {
    check?.verify(read(entry.file), entry.expect, entry);
  } catch (error) {
    outcome = 'failed';
    console.error((error as Error).message);
  }
  counts[outcome]++;
  console.log(`${outcome.padEnd(8)}${entry.file}${check ? '' : ' (the client makes no such request)'}`);
}
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exit(counts.failed > 0 || counts.passed === 0 ? 1 : 0);
