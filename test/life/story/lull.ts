import { setTimeout as delay } from 'node:timers/promises';
import type { Progress } from '../world/api.js';
import { MEMBERS, TENANTS } from '../world/cast.js';
import type { Life } from '../world/life.js';

const LULL_MS = 600;
const LONGEST_MS = 15_000;

async function hasWorkDue(life: Life): Promise<boolean> {
  for (const tenant of TENANTS.filter((one) => life.past.signedIn(one).length > 0)) {
    const hasLeads = life.past.last('campaign', { tenant }) !== undefined;
    for (const kind of hasLeads ? [undefined, 'lead'] : [undefined]) {
      const query = { status: 'running', ...(kind && { kind }) };
      const listed = await life.get<{ jobs: { kind: string; progress: Progress }[] }>('/jobs', {
        tenant,
        query,
      });
      const isDue = ({ waiting }: Progress): boolean =>
        !waiting || Date.parse(waiting.until ?? '') <= Date.now();
      if (listed?.jobs.some((job) => job.kind !== 'inbox' && isDue(job.progress))) return true;
    }
  }
  return false;
}

/** Until Andante has done what it can for now, so that a story goes the same way on a slower machine. */
export async function awaitLull(life: Life): Promise<void> {
  const viewers = MEMBERS.map((member) => life.cast.idOf(member));
  for (const giveUpAt = Date.now() + LONGEST_MS; Date.now() < giveUpAt; ) {
    await delay(LULL_MS);
    const last = await life.sandbox.lastRequest({ viewers });
    if (Date.now() - (last?.at ?? 0) >= LULL_MS && !(await hasWorkDue(life))) return;
  }
}
