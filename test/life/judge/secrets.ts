import { NAME_MARK } from '../world/cast.js';
import type { Life } from '../world/life.js';
import { TEXT_MARK } from '../world/texts.js';

// Promise 6: secrets and people stay in Postgres.

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (value instanceof Uint8Array) return [Buffer.from(value).toString()];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Reads the log, and the history of each workflow that a reply has named. */
export async function judgeSecrets(life: Life): Promise<void> {
  const { lane, keys, cookies } = life;
  const secrets = [...cookies, ...Object.values(keys).flatMap(({ owner, agent }) => [owner, agent])];
  if (secrets.some((secret) => lane.log.includes(secret, life.logFrom)))
    life.find({ kind: 'secrets: a key or a cookie in the log', detail: 'The API or the worker printed it' });
  for (const workflowId of life.workflowIds) {
    const { history } = await lane.temporal.workflowService
      .getWorkflowExecutionHistory({ namespace: 'default', execution: { workflowId } })
      // A lead's workflow may have yet to start, and a restore takes some away.
      .catch((error: { code?: number }) => (error.code === 5 ? { history: null } : Promise.reject(error)));
    const leak = textsIn(history).find((text) =>
      [...secrets, NAME_MARK, TEXT_MARK].some((one) => text.includes(one)),
    );
    if (leak)
      life.find({
        kind: 'secrets: a name, a text or a secret in a history',
        detail: `${workflowId}: ${leak.slice(0, 200)}`,
      });
  }
}
