import type { Tx } from '../store/store.js';
import { hasErasedMark } from '../wording/erased-mark.js';
import { OBSTACLES } from './obstacles.js';
import { stopSchedule, tellTemporal } from './status.js';
import { lockSchedule, updateSchedule } from './store/schedules.js';

/** An erasure has taken someone out of a schedule's name or settings. The owner decides whether it is still worth running. */
export async function holdRedactedSchedule(tx: Tx, id: string, hasNewSettings: boolean): Promise<void> {
  const schedule = await lockSchedule(tx, id);
  if (!schedule) return;
  tellTemporal(tx, schedule);
  if (!hasNewSettings) return;
  const { settings } = schedule;
  // A crawl can go on from its other seeds.
  if (Array.isArray(settings.seeds)) {
    const seeds = settings.seeds.filter((seed) => !hasErasedMark(seed));
    await updateSchedule(tx, id, { settings: JSON.stringify({ ...settings, seeds }) });
  }
  await stopSchedule(tx, schedule, OBSTACLES.source_erased);
}
