// Runs all four workflows while their processes are killed, and judges the promises from outside.
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { seededRandom } from '../../core/random.js';
import { startCluster } from '../support/cluster.js';
import { required } from '../support/values.js';
import { disrupt, hideNextMessage, keepFaulting } from './disruptions.js';
import { judge } from './judge.js';
import { actAsOwner } from './owner.js';
import { copyWithoutWriteRule } from './scratch-copy.js';
import { startWork } from './work.js';

const { values: options } = parseArgs({
  allowNegative: true,
  options: {
    seed: { type: 'string', default: '1' },
    short: { type: 'boolean' },
    'lose-temporal': { type: 'boolean', default: true },
    'without-write-rule': { type: 'boolean' },
  },
});
const size = options.short
  ? { senders: 2, leads: 16, sends: 20, disruptions: 10, writesAmidThem: 0, leastWrites: 100, minutes: 12 }
  : {
      senders: 5,
      leads: 75,
      sends: 120,
      disruptions: 100,
      writesAmidThem: 1000,
      leastWrites: 1000,
      minutes: 50,
    };

const cluster = await startCluster({
  workers: 2,
  root: options['without-write-rule'] ? copyWithoutWriteRule() : undefined,
});
const giveUpAt = Date.now() + size.minutes * 60_000;
const work = await startWork(cluster, size);
const [calm, over] = [new AbortController(), new AbortController()];
const faulting = keepFaulting(cluster, work.accounts, seededRandom(`faults ${options.seed}`), calm.signal);
const hiding = hideNextMessage(cluster, required(work.accounts.at(-1), 'account'), calm.signal);
const owner = actAsOwner(cluster, work, over.signal);

const countWrites = async (): Promise<number> => (await judge(cluster, work)).writes;
const isEnough = async (disruptions: number): Promise<boolean> =>
  Date.now() > giveUpAt || (disruptions >= size.disruptions && (await countWrites()) >= size.writesAmidThem);
const loseTemporalAfter = options['lose-temporal'] ? size.disruptions / 2 : undefined;
const done = await disrupt(cluster, isEnough, seededRandom(`disruptions ${options.seed}`), loseTemporalAfter);
work.calmSince = Date.now();
const writesByThen = await countWrites();
calm.abort();
const faults = await faulting;
await hiding;
await Promise.race([work.sending, delay(giveUpAt - Date.now(), undefined, { ref: false })]);

let verdict = await judge(cluster, work);
for (; verdict.mayStillMend && Date.now() < giveUpAt; verdict = await judge(cluster, work)) await delay(2000);
over.abort();
await owner;

console.log(
  `\nSeed ${options.seed}: ${verdict.writes} writes (${writesByThen} before the last disruption), ${verdict.replies} replies, ${faults} faults in the sandbox.`,
);
console.log(
  `${verdict.leftToOwner.all} writes were left to the owner, who found that ${verdict.leftToOwner.arrived} of them had arrived.`,
);
console.table(done);
console.table(
  Object.fromEntries(Object.entries(verdict.broken).map(([promise, cases]) => [promise, cases.length])),
);
const cases = Object.entries(verdict.broken).flatMap(([promise, found]) =>
  found.slice(0, 5).map((one) => `${promise}: ${one}`),
);
if (verdict.writes < size.leastWrites) cases.push(`Fewer than ${size.leastWrites} writes were made.`);
console.log(
  cases.length > 0
    ? `${cases.join('\n')}\nThe logs and the data are in ${cluster.dataDir}.`
    : 'Every promise held.',
);
await cluster.stop({ keep: cases.length > 0 });
process.exit(cases.length > 0 ? 1 : 0);
