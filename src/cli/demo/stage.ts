import { setTimeout as delay } from 'node:timers/promises';
import type { SandboxControl } from '../../sandbox/control-client.js';
import type { ApiClient } from '../api-client.js';
import type { Receiver } from './receiver.js';

/** What each act of the demo works with. */
export interface Stage {
  api: ApiClient;
  sandbox: SandboxControl;
  receiver: Receiver;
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
  for (const giveUpAt = performance.now() + 90_000; performance.now() < giveUpAt; await delay(100)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`The demo gave up waiting for ${what}.`);
}
