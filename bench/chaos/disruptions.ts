import { setTimeout as delay } from 'node:timers/promises';
import type { Random } from '../../core/random.js';
import type { SandboxControl } from '../../sandbox/control-client.js';
import type { Account } from '../support/accounts.js';
import type { Cluster } from '../support/cluster.js';
import { deleteTemporalDatabase } from '../support/temporal.js';
import { required } from '../support/values.js';

const pick = <T>(items: readonly T[], random: Random): T =>
  required(items[Math.floor(random() * items.length)], 'item to pick');

const DISRUPTIONS = {
  'worker killed': ({ workers }, random) => pick(workers, random).kill(),
  // Often for longer than an activity's heartbeat, so that its step is replaced while it still lives.
  'worker frozen': ({ workers }, random) => pick(workers, random).freeze(3000 + 12_000 * random()),
  'API killed': ({ api }) => api.kill(),
  'Temporal killed': ({ temporal }, random) => temporal.kill(2000 * random()),
  'Postgres killed': ({ postgres }, random) => postgres.kill(2000 * random()),
  "Temporal's database lost": ({ temporal, dataDir }) =>
    temporal.kill(1000, () => deleteTemporalDatabase(dataDir)),
} satisfies Record<string, (cluster: Cluster, random: Random) => unknown>;
type Disruption = keyof typeof DISRUPTIONS;

const DECK: Disruption[] = [
  'worker killed',
  'worker killed',
  'worker frozen',
  'worker frozen',
  'worker killed',
  'API killed',
  'API killed',
  'Temporal killed',
  'Postgres killed',
  'Postgres killed',
];

/** Deals from a shuffled deck, so that even a short run has every kind. Temporal's database is lost once, outside the deck. */
export async function disrupt(
  cluster: Cluster,
  isEnough: (disruptions: number) => Promise<boolean>,
  random: Random,
  loseTemporalAfter?: number,
): Promise<Record<string, number>> {
  const done: Record<string, number> = {};
  const deck: Disruption[] = [];
  async function cause(name: Disruption, number: number): Promise<void> {
    console.log(`${number}. ${name}`);
    await DISRUPTIONS[name](cluster, random);
    done[name] = (done[name] ?? 0) + 1;
  }
  for (let number = 1; !(await isEnough(number - 1)); number++) {
    await delay(3000 + 7000 * random());
    if (deck.length === 0) deck.push(...DECK);
    const name = required(deck.splice(Math.floor(random() * deck.length), 1)[0], 'card');
    await cause(name, number);
    if (number === loseTemporalAfter) await cause("Temporal's database lost", number);
  }
  return done;
}

type Fault = Parameters<SandboxControl['addFault']>[0];

const FAULTS: Fault[] = [
  ...['send_message', 'send_message', 'invite'].map(
    (operation): Fault => ({
      operation,
      effect: { type: 'lose_answer' },
    }),
  ),
  ...['send_message', 'invite'].flatMap((operation): Fault[] => [
    { operation, effect: { type: 'reset' } },
    { operation, effect: { type: 'delay', ms: 4000 } },
    { operation, effect: { type: 'status', status: 502 } },
  ]),
  { operation: 'upload_file', effect: { type: 'lose_answer' } },
  { effect: { type: 'status', status: 429, headers: { 'retry-after': '2' } } },
  { effect: { type: 'status', status: 503 } },
  { effect: { type: 'lose_answer' } },
];

/** Longer than the run's accounts look for a write. */
const HIDDEN_SECONDS = 60;

/** LinkedIn takes an account's next message, loses the answer, and shows the message only after the last look for it. */
export async function hideNextMessage(
  { sandbox }: Cluster,
  { viewer }: Account,
  stop: AbortSignal,
): Promise<void> {
  await sandbox.behave({ viewer, lagSeconds: HIDDEN_SECONDS });
  await sandbox.addFault({ viewer, operation: 'send_message', effect: { type: 'lose_answer' } });
  const { length: before } = await sandbox.writes({ viewer });
  while (!stop.aborted && (await sandbox.writes({ viewer })).length <= before + 1) await delay(500);
  await sandbox.behave({ viewer, lagSeconds: 0 });
}

export async function keepFaulting(
  { sandbox }: Cluster,
  accounts: Account[],
  random: Random,
  stop: AbortSignal,
): Promise<number> {
  let count = 0;
  for (; !stop.aborted; count++) {
    await sandbox.addFault({ viewer: pick(accounts, random).viewer, ...pick(FAULTS, random) });
    await delay(12_000 / accounts.length);
  }
  await sandbox.clearFaults({});
  return count;
}
