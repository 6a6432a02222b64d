// Records the database of a release in the middle of every kind of work, for every later release to be tested on.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, hostname, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../bench/support/checkout.js';
import { required } from '../bench/support/values.js';
import { EVERYDAY_WORK } from './recording/everyday-work.js';
import { INHERITED_WORK } from './recording/inherited-work.js';
import { type Owner, takeSnapshot } from './recording/snapshot.js';
import { UNATTENDED_WORK, WORK_DUE_SOON } from './recording/unattended-work.js';
import { DELIVERIES } from './upgrade/deliveries.js';
import { LEADS_ON_TIMERS } from './upgrade/leads-on-timers.js';
import { LEADS_PARKED } from './upgrade/leads-parked.js';
import { PAUSES } from './upgrade/pauses.js';
import { READS } from './upgrade/reads.js';
import { buildRelease, RELEASES } from './upgrade/release.js';
import type { Arranged } from './upgrade/situation.js';
import { Stack } from './upgrade/stack.js';
import { createUser, type User } from './upgrade/user.js';
import { WRITES_IN_DOUBT } from './upgrade/writes-in-doubt.js';

const { values: options } = parseArgs({
  options: { release: { type: 'string' }, 'first-release': { type: 'string' } },
});
const given = (folder: string | undefined): string | undefined =>
  folder && resolve(process.env.INIT_CWD ?? '.', folder);

const release = given(options.release) ?? ROOT;
const { version } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
const file = join(ROOT, 'test/fixtures/releases', version, 'unfinished-work.json.gz');
if (existsSync(file)) throw new Error(`${version} is already recorded, and a recording is never changed.`);

const stack = new Stack(mkdtempSync(join(tmpdir(), 'andante-recording-')));
const owners: Record<string, Owner> = {};

/** Does the work for all at once. If any fails, it names each that did and ends the recording. */
async function phase<Item, Result>(
  title: string,
  items: Record<string, Item>,
  work: (item: Item, name: string) => Result,
): Promise<Record<string, Awaited<Result>>> {
  const failures: string[] = [];
  const results: Record<string, Awaited<Result>> = {};
  await Promise.all(
    Object.entries(items).map(async ([name, item]) => {
      try {
        results[name] = await work(item, name);
      } catch (error) {
        failures.push(`  ${name}: ${error instanceof Error ? error.message : error}`);
      }
    }),
  );
  console.log(`${process.uptime().toFixed(0).padStart(4)} s  ${title}`);
  if (failures.length === 0) return results;
  console.log(`${failures.sort().join('\n')}\nThe logs and the data are in ${stack.dataDir}.`);
  await stack.stop('SIGTERM');
  process.exit(1);
}

async function arrange<Result>(situation: (user: User) => Promise<Result>, name: string): Promise<Result> {
  const user = await createUser(stack);
  const { userId, viewer, api, sandbox } = user;
  const { apiKey: key } = await api.call('POST /keys', { body: { name: 'Recording' } });
  owners[name] = {
    key: required(key, 'key'),
    userId,
    viewer,
    member: (await sandbox.person({ id: viewer })).index,
  };
  return situation(user);
}

await stack.start(
  given(options['first-release']) ?? buildRelease(required(RELEASES['0.1.0'], 'first release')),
);
const inherited = await phase('Work that the first release began', INHERITED_WORK, arrange);
await stack.stop('SIGTERM');

await stack.start(release);
await phase('Changes to that work', inherited, (change) => change?.());
await phase('Everyday work', { ...EVERYDAY_WORK, ...UNATTENDED_WORK }, arrange);
const arranged: Record<string, Omit<Arranged, 'finish'>> = {
  ...(await phase('Leads in lasting waits', LEADS_PARKED, arrange)),
  ...(await phase('Reads and pauses', { ...READS, ...PAUSES }, arrange)),
  // These come last, so that a slow machine does not use up their time.
  ...(await phase('Work that is due soon', WORK_DUE_SOON, arrange)),
  ...(await phase('Timed waits', { ...LEADS_ON_TIMERS, ...WRITES_IN_DOUBT, ...DELIVERIES }, arrange)),
};
await phase('Ready for the stop', arranged, (one) => one.atLastMoment?.());
await phase('Still so at the stop', arranged, (one) => one.assertStands());
await stack.stop('SIGKILL');

const text = JSON.stringify(await takeSnapshot(stack, release, owners));
const leak = [release, stack.dataDir, homedir(), `@${hostname()}`].find((word) => text.includes(word));
if (leak) throw new Error(`The recording mentions ${leak}, so it was not saved. See ${stack.dataDir}.`);
mkdirSync(dirname(file), { recursive: true });
writeFileSync(file, gzipSync(text, { level: 9 }));
rmSync(stack.dataDir, { recursive: true });
console.log(`Recorded ${Object.keys(owners).length} situations in ${file}.`);
process.exit();
