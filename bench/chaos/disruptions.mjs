import { setTimeout as delay } from 'node:timers/promises';

const pick = (items, random) => items[Math.floor(random() * items.length)];

const DISRUPTIONS = {
  'worker killed': ({ workers }, random) => pick(workers, random).kill(),
  // Often for longer than an activity's heartbeat, so that its step is replaced while it still lives.
  'worker frozen'({ workers }, random) {
    const { child } = pick(workers, random);
    child.kill('SIGSTOP');
    setTimeout(() => child.kill('SIGCONT'), 3000 + 12_000 * random());
  },
  'API killed': ({ api }) => api.kill(),
  'Temporal killed': ({ temporal }, random) => temporal.kill(2000 * random()),
  'Postgres killed': ({ postgres }, random) => postgres.kill(2000 * random()),
};
const DECK = [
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

/** Deals from a shuffled deck, so that even a short run has every kind. */
export async function disrupt(cluster, isEnough, random) {
  const done = {};
  const deck = [];
  for (let number = 1; !(await isEnough(number - 1)); number++) {
    await delay(3000 + 7000 * random());
    if (deck.length === 0) deck.push(...DECK);
    const [name] = deck.splice(Math.floor(random() * deck.length), 1);
    console.log(`${number}. ${name}`);
    await DISRUPTIONS[name](cluster, random);
    done[name] = (done[name] ?? 0) + 1;
  }
  return done;
}

const FAULTS = [
  ...['send_message', 'send_message', 'invite'].map((operation) => ({
    operation,
    effect: { type: 'lose_answer' },
  })),
  ...['send_message', 'invite'].flatMap((operation) => [
    { operation, effect: { type: 'reset' } },
    { operation, effect: { type: 'delay', ms: 4000 } },
    { operation, effect: { type: 'status', status: 502 } },
  ]),
  { effect: { type: 'status', status: 429, headers: { 'retry-after': '2' } } },
  { effect: { type: 'status', status: 503 } },
  { effect: { type: 'lose_answer' } },
];

export async function keepFaulting({ sandbox }, accounts, random, stop) {
  let count = 0;
  for (; !stop.aborted; count++) {
    await sandbox.addFault({ viewer: pick(accounts, random).viewer, ...pick(FAULTS, random) });
    await delay(12_000 / accounts.length);
  }
  await sandbox.clearFaults({});
  return count;
}
