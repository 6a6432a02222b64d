import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/checkout.js';
import { percentile, type Result, timed } from '../support/figures.js';

async function secondsToReady(dataDir: string): Promise<number> {
  const npm = spawn('npm', ['start', '--', '--data-dir', dataDir, '--port', '0'], {
    cwd: ROOT,
    env: { ...process.env, ANDANTE_LOG_LEVEL: 'warn' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ms = await timed(async () => {
    for await (const text of npm.stdout.iterator({ destroyOnReturn: false }))
      if (text.includes('Andante is ready')) return;
    throw new Error('It ended before it was ready.');
  });
  npm.stdout.resume();
  npm.kill();
  await once(npm, 'close');
  return ms / 1000;
}

export async function measureStart(): Promise<Result[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'andante-bench-'));
  const first = await secondsToReady(dataDir);
  const later: number[] = [];
  for (let run = 0; run < 5; run++) later.push(await secondsToReady(dataDir));
  rmSync(dataDir, { recursive: true });
  const median = percentile(later, 0.5);
  return [
    {
      what: '`npm start` to ready, the median of five',
      figure: `${median.toFixed(1)} s`,
      baseline: `the first run, ${first.toFixed(1)} s`,
      target: 'under 5 s',
      holds: median < 5,
    },
  ];
}
