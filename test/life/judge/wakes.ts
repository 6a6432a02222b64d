import type { Life } from '../world/life.js';

/** Promise 5: the daily sweep is a safety net, and must find nothing. */
export async function judgeWakes(life: Life): Promise<void> {
  for (const { tenantId } of Object.values(life.keys))
    for (const { workflowId, reason } of await life.lane.findMissedWakes(tenantId))
      life.findings.push({
        kind: `stranded: missed the end of ${reason}`,
        detail: `${workflowId} could go on, and nothing woke it`,
        at: Date.now(),
      });
}
