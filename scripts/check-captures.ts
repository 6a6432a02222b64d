// Runs the client's parsers on a folder of recordings with an index.json, or on a file from `andante doctor --report`.
import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Recording } from './captures/check.js';
import { MESSAGING } from './captures/messaging.js';
import { MORE } from './captures/more.js';
import { READING } from './captures/reading.js';
import { type Reported, verifyReported } from './captures/report.js';

const CHECKS = [...MORE, ...READING, ...MESSAGING];

/** With no `verify` it is skipped, and `note` says why. */
interface Case {
  name: string;
  verify: (() => void) | undefined;
  note: string;
}

function read<T>(path: string): T {
  const text = readFileSync(path, 'utf8');
  return path.match(/\.(html|txt)$/) ? (text as T) : JSON.parse(text);
}

function recordingsIn(folder: string): Case[] {
  return read<{ files: Recording[] }>(join(folder, 'index.json')).files.map((entry) => {
    const check = CHECKS.find(({ request }) => request.test(entry.request));
    return {
      name: entry.file,
      verify: check && ((): void => check.verify(read(join(folder, entry.file)), entry.expect, entry)),
      note: 'the client makes no such request',
    };
  });
}

function answersIn(report: string): Case[] {
  return (JSON.parse(readFileSync(report, 'utf8')) as { answers: Reported[] }).answers.map((answer) => ({
    name: `${answer.operation} by ${answer.strategy}`,
    verify: answer.shape === null ? undefined : (): void => verifyReported(answer),
    note: 'a refusal, with nothing to parse',
  }));
}

const given = process.argv[2];
if (!given) {
  console.error('Name a folder of recordings or a report: npm run check:captures -- PATH');
  process.exit(2);
}
const path = resolve(process.env.INIT_CWD ?? '.', given);
const isFolder = statSync(path).isDirectory();

const counts = { passed: 0, failed: 0, skipped: 0 };
for (const { name, verify, note } of isFolder ? recordingsIn(path) : answersIn(path)) {
  let outcome: keyof typeof counts = verify ? 'passed' : 'skipped';
  try {
    verify?.();
  } catch (error) {
    outcome = 'failed';
    console.error((error as Error).message);
  }
  counts[outcome]++;
  console.log(`${outcome.padEnd(8)}${name}${verify ? '' : ` (${note})`}`);
}
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exit(counts.failed > 0 || (isFolder && counts.passed === 0) ? 1 : 0);
