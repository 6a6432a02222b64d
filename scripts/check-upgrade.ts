// Stops a released version in the middle of all kinds of work, and has this checkout finish it from the same folder.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from '../bench/support/checkout.js';
import { deleteTemporalDatabase } from '../bench/support/temporal.js';
import { DELIVERIES, SCHEDULES_IN_TEMPORAL } from './upgrade/deliveries.js';
import { LEADS_ON_TIMERS } from './upgrade/leads-on-timers.js';
import { LEADS_PARKED } from './upgrade/leads-parked.js';
import { PAUSES, PAUSES_BY_SIGNAL } from './upgrade/pauses.js';
import { READS } from './upgrade/reads.js';
import { buildRelease, RELEASES } from './upgrade/release.js';
import type { Arranged, Situation } from './upgrade/situation.js';
import { Stack } from './upgrade/stack.js';
import { createUser } from './upgrade/user.js';
import {
  assertEnded,
  assertGoesOn,
  assertNoFailedTask,
  everyWorkflow,
  openWorkflows,
} from './upgrade/workflows.js';
import { WRITES_IN_DOUBT } from './upgrade/writes-in-doubt.js';

const { values: options } = parseArgs({
  options: {
    from: { type: 'string', default: Object.keys(RELEASES).at(-1) },
    release: { type: 'string' },
    kill: { type: 'boolean' },
    'lose-temporal': { type: 'boolean' },
    only: { type: 'string', default: '' },
  },
});
const commit = RELEASES[options.from ?? ''];
if (!commit) {
  console.error(`--from takes one of these releases: ${Object.keys(RELEASES).join(', ')}.`);
  process.exit(2);
}
const chosen = (all: Record<string, Situation>): [string, Situation][] =>
  Object.entries(all).filter(([name]) => name.includes(options.only));
// A signal that only Temporal knows of is lost with it.
const lasting = chosen({
  ...LEADS_PARKED,
  ...READS,
  ...PAUSES,
  ...(!options['lose-temporal'] && { ...PAUSES_BY_SIGNAL, ...SCHEDULES_IN_TEMPORAL }),
});
const timed = chosen({ ...LEADS_ON_TIMERS, ...WRITES_IN_DOUBT, ...DELIVERIES });
if (lasting.length + timed.length === 0) {
  console.error(`No situation has "${options.only}" in its name. The folder scripts/upgrade has them all.`);
  process.exit(2);
}

const release = options.release
  ? resolve(process.env.INIT_CWD ?? '.', options.release)
  : buildRelease(commit);
const stack = new Stack(mkdtempSync(join(tmpdir(), 'andante-upgrade-')));

/** Does the work for all at once. If any fails, it names each that did and ends the check. */
async function phase<Item, Result>(
  title: string,
  items: [name: string, item: Item][],
  work: (item: Item) => Promise<Result> | undefined,
): Promise<[string, Awaited<Result>][]> {
  const failures: string[] = [];
  const results: [string, Awaited<Result>][] = [];
  await Promise.all(
    items.map(async ([name, item]) => {
      try {
        const result = await work(item);
        if (result !== undefined) results.push([name, result]);
      } catch (error) {
        failures.push(`  ${name}: ${error instanceof Error ? error.message : error}`);
      }
    }),
  );
  console.log(
    `${process.uptime().toFixed(0).padStart(4)} s  ${title}: ${items.length - failures.length} of ${items.length}`,
  );
  if (failures.length === 0) return results;
  console.log(`${failures.sort().join('\n')}\nThe logs and the data are in ${stack.dataDir}.`);
  await stack.stop('SIGTERM');
  process.exit(1);
}

await stack.start(release);
const arrange = async (situation: Situation): Promise<Arranged> => situation(await createUser(stack));
const arranged = [
  ...(await phase('Lasting waits that the release brought about', lasting, arrange)),
  // Last, so that a slow machine does not use up their time.
  ...(await phase('Timed waits that the release brought about', timed, arrange)),
];
const workflows = await openWorkflows(stack);
await phase('Ready for the stop', arranged, (one) => one.atLastMoment?.());
await phase('Still so at the stop', arranged, (one) => one.assertStands());
await stack.stop(options.kill ? 'SIGKILL' : 'SIGTERM');

if (options['lose-temporal']) deleteTemporalDatabase(stack.dataDir);
else
  await stack.withTemporalAlone((temporal) =>
    Promise.all(arranged.map(([, one]) => one.whileDown?.(temporal))),
  );

await stack.start(ROOT);
await phase('Workflows that go on under their ids', workflows, (workflow) => assertGoesOn(stack, workflow));
await phase('Ended rightly', arranged, (one) => one.finish());
await phase('Workflows that ended with their work', workflows, (workflow) => assertEnded(stack, workflow));
await phase('Workflows with no failed task', await everyWorkflow(stack), (workflow) =>
  assertNoFailedTask(stack, workflow),
);
await stack.stop('SIGTERM');
rmSync(stack.dataDir, { recursive: true });
console.log('The upgrade holds.');
process.exit();
