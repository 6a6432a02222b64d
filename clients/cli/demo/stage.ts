import { setTimeout as delay } from 'node:timers/promises';
import type { SandboxControl } from '../../../sandbox/control-client.js';
import type { Andante, WebhookEvent } from '../../typed/index.js';

/** What each act of the demo works with. */
export interface Stage {
  api: Andante;
  sandbox: SandboxControl;
  /** The deliveries so far whose signature was right. */
  events: WebhookEvent[];
  /** The member id of the demo's account. */
  viewer: string;
}

export function heading(text: string): void {
  console.log(`\n${text}\n${'─'.repeat(text.length)}`);
}

export async function waitFor<T>(
  what: string,
  look: () => Promise<T | undefined | false> | T | undefined,
): Promise<T> {
  for (const giveUpAt = performance.now() + 120_000; performance.now() < giveUpAt; await delay(100)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`The demo gave up waiting for ${what}.`);
}

export async function resultOf({ events }: Stage, jobId: string): Promise<unknown> {
  return (
    await waitFor(
      'a job to end',
      () =>
        events.flatMap((one) =>
          one.event === 'job_completed' && one.data.jobId === jobId ? one.data : [],
        )[0],
    )
  ).result;
}
