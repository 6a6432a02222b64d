import { DAY } from '../../core/time.js';
import { connect } from '../support/accounts.js';
import { listOfStrangers } from '../support/leads.js';
import { required } from '../support/values.js';
import { correctRun } from './events.js';
import type { Simulation } from './stack.js';

export interface WeekCounts {
  polls: number;
  crawlSteps: number;
  profileReads: number;
  writes: number;
  requests: number;
  eventsByKind: Record<string, number>;
}

/** Of the day's 80 profile reads, this leaves the campaign one for each of its 20 invitations. */
const CRAWL_STEPS_A_DAY = 60;

/** Plays a new account's first days at the default pace without warm-up, with one crawl and one outreach campaign. */
export async function playWeek(simulation: Simulation, days: number): Promise<WeekCounts> {
  const { client, sandbox } = simulation;
  const account = await connect(simulation, client, 0, [{ warmUp: false }], 'UTC');
  const { viewer } = account;
  // People answer after 12 to 24 hours, so some of them write outside working hours.
  await sandbox.behave({ viewer, acceptPercent: 60, replyPercent: 30, answerSeconds: 86_400 });
  const seed = (await sandbox.people({ start: 5000 })).find(({ hidden }) => !hidden);
  const { campaign: crawl } = await client.call('POST /campaigns', {
    body: {
      type: 'crawl',
      name: 'Crawl',
      seeds: [required(seed, 'seed').publicId],
      maxProfiles: 5 * CRAWL_STEPS_A_DAY,
      maxDepth: 5,
      pace: { dailyLimit: CRAWL_STEPS_A_DAY },
    },
  });
  await client.call('POST /campaigns', {
    body: {
      type: 'outreach',
      name: 'Outreach',
      listId: await listOfStrangers(sandbox, client, account, { start: 20_000, count: 100 }),
      steps: [{ type: 'invite' }, { type: 'message', text: 'Thanks for connecting' }],
    },
  });
  await simulation.sleepUntil(simulation.startedAt + days * DAY);

  const requests = await sandbox.requests({ viewer });
  const countOf = (name: string): number => requests.filter(({ operation }) => operation === name).length;
  const eventsByKind: Record<string, number> = {};
  for (const { kind, runs } of await simulation.histories())
    for (const run of runs) eventsByKind[kind] = (eventsByKind[kind] ?? 0) + correctRun(run).length;
  const { progress } = await client.call('GET /campaigns/:id/progress', { params: { id: crawl.id } });
  return {
    polls: countOf('notifications'),
    crawlSteps: progress.done,
    profileReads: countOf('profile'),
    writes: (await sandbox.writes({ viewer })).length,
    requests: requests.length,
    eventsByKind,
  };
}
