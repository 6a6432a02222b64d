import { ACCOUNTS } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';

// Promise 5 for schedules: each fires or says why not, and no two runs overlap.

interface Shown {
  every: string;
  status: string;
  pauseReason: string | null;
  pauseMessage: string | null;
  skippedAt: string | null;
  runs: { startedAt: string; endedAt: string | null }[];
}

/** Several intervals, and time for the sweep to bring back a schedule that Temporal has lost. */
const FIRES_WITHIN_MS = 60_000;

async function judgeSchedule(life: Life, { id, account }: Fact<'scheduled'>): Promise<void> {
  const request = { tenant: ACCOUNTS[account].tenant, params: [id] };
  const read = async (): Promise<Shown | undefined> =>
    (await life.get<{ schedule: Shown }>('/schedules/:id', request))?.schedule;
  const since = Math.max(Date.now() - 15_000, life.past.last('restored')?.answered ?? 0);
  const isExplained = ({ every, status, skippedAt, runs }: Shown): boolean =>
    status === 'paused' ||
    every !== '10s' ||
    [skippedAt, runs[0]?.startedAt].some((at) => Date.parse(at ?? '') > since);
  await life.await(FIRES_WITHIN_MS, async () => {
    const shown = await read();
    return !shown || isExplained(shown) || undefined;
  });
  const shown = await read();
  const detail = JSON.stringify(shown ?? id);
  if (!shown) return life.find({ kind: 'stranded: a schedule is gone', detail });
  if (!isExplained(shown)) life.find({ kind: 'stranded: a schedule does not fire', detail });
  if (shown.pauseReason && shown.pauseReason !== 'paused' && !shown.pauseMessage)
    life.find({ kind: 'stranded: a schedule does not say why it is paused', detail });
  const overlaps = shown.runs
    .slice(1)
    .some(({ endedAt }, index) => !endedAt || endedAt > (shown.runs[index]?.startedAt ?? ''));
  if (overlaps) life.find({ kind: 'twice: two runs of a schedule overlap', detail });
  await life.quietly('POST /schedules/:id/pause', request);
}

/** It then pauses them, so that the story can come to rest. */
export async function judgeSchedules(life: Life): Promise<void> {
  await Promise.all(life.past.schedules().map((schedule) => judgeSchedule(life, schedule)));
}
