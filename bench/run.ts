// `npm run bench` runs every measure, and `npm run bench -- steps import` only those named.
import { availableParallelism, cpus, totalmem } from 'node:os';
import { measureAccounts, measureMixedAccounts } from './measures/accounts.js';
import { measureCrawlStep } from './measures/crawl-step.js';
import { measureHistory } from './measures/history.js';
import { measureImport } from './measures/import.js';
import { measureLargeData } from './measures/large-data.js';
import { measureLeadsPerRead } from './measures/leads-per-read.js';
import { measureMemory } from './measures/memory.js';
import { measureMessageImport } from './measures/message-import.js';
import { measureOverload } from './measures/overload.js';
import { measureRestart } from './measures/restart.js';
import { measureRoutes } from './measures/routes.js';
import { measureStart } from './measures/start.js';
import { measureSteps } from './measures/steps.js';
import { measureWakes } from './measures/wakes.js';
import { measureWeek, measureWeekCounts } from './measures/week.js';
import { type Options, readCommandLine } from './options.js';
import type { Result } from './support/figures.js';
import { required } from './support/values.js';

const MEASURES: Record<string, (options: Options) => Promise<Result[]>> = {
  week: measureWeek,
  'week-counts': measureWeekCounts,
  'crawl-step': measureCrawlStep,
  wakes: measureWakes,
  overload: measureOverload,
  steps: measureSteps,
  restart: measureRestart,
  history: measureHistory,
  'leads-per-read': measureLeadsPerRead,
  accounts: measureAccounts,
  'accounts-mixed': measureMixedAccounts,
  import: measureImport,
  'message-import': measureMessageImport,
  routes: measureRoutes,
  'large-data': measureLargeData,
  memory: measureMemory,
  start: measureStart,
};
const { names, options } = readCommandLine(Object.keys(MEASURES));

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const name of names) {
  const measure = required(MEASURES[name], name);
  for (const { what, figure, baseline, target, holds } of await measure(options)) {
    console.log(`\n${what}\n  ${figure}`);
    if (baseline) console.log(`  Baseline: ${baseline}`);
    if (target) console.log(`  Target: ${target}. ${holds ? 'It holds.' : 'IT DOES NOT HOLD.'}`);
  }
}
process.exit();
