// `npm run bench` runs every measure, and `npm run bench -- steps import` only those named.
import { availableParallelism, cpus, totalmem } from 'node:os';
import { measureAccounts } from './measures/accounts.js';
import { measureHistory } from './measures/history.js';
import { measureImport } from './measures/import.js';
import { measureMemory } from './measures/memory.js';
import { measureRoutes } from './measures/routes.js';
import { measureStart } from './measures/start.js';
import { measureSteps } from './measures/steps.js';
import type { Result } from './support/figures.js';

type Measure = () => Promise<Result[]>;

const MEASURES = new Map<string, Measure>([
  ['steps', measureSteps],
  ['history', measureHistory],
  ['accounts', measureAccounts],
  ['import', measureImport],
  ['routes', measureRoutes],
  ['memory', measureMemory],
  ['start', measureStart],
]);

function measureNamed(name: string): Measure {
  const measure = MEASURES.get(name);
  if (measure) return measure;
  console.error(`There is no measure "${name}". Choose from: ${[...MEASURES.keys()].join(', ')}.`);
  process.exit(2);
}

const names = process.argv.slice(2);
const measures = names.length > 0 ? names.map(measureNamed) : MEASURES.values();

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const measure of measures) {
  for (const { what, figure, baseline, target, holds } of await measure())
    console.log(
      `\n${what}\n  ${figure}${baseline ? `\n  Baseline: ${baseline}` : ''}\n  Target: ${target}. ${holds ? 'It holds.' : 'IT DOES NOT HOLD.'}`,
    );
}
process.exit();
