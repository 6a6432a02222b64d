import { setTimeout as delay } from 'node:timers/promises';
import { isDiskFull } from '../../../core/disk.js';
import type { Logger } from '../../../core/logger.js';
import { SECOND } from '../../../core/time.js';
import type { Child } from './processes.js';

const CHECK_EVERY_MS = SECOND;

/** Logs when the disk of the data folder fills up, and when it has room again. */
export function watchDisk(dataDir: string, logger: Logger): { stop(): void } {
  let wasFull = false;
  const timer = setInterval(() => {
    if (isDiskFull(dataDir) === wasFull) return;
    wasFull = !wasFull;
    if (wasFull) logger.error({ dataDir }, 'The disk is full. Free some space, and work will continue');
    else logger.info({ dataDir }, 'The disk has room again');
  }, CHECK_EVERY_MS);
  return { stop: () => clearInterval(timer) };
}

/**
 * Starts a server, and starts it again if a full disk stops it, as soon as there is room. Meanwhile the API stays up to
 * report the cause. If the server dies for any other reason, `died` settles as usual.
 */
export async function outlastFullDisk<Server extends Child>(
  dataDir: string,
  start: () => Promise<Server>,
): Promise<Server> {
  let current = start();
  const first = await current;
  const stopping = new AbortController();

  async function restartUntilItDies(): Promise<unknown> {
    for (;;) {
      const cause = await current.then(({ died }) => died).catch((error: unknown) => error);
      if (!isDiskFull(dataDir)) return cause;
      do await delay(CHECK_EVERY_MS, undefined, { signal: stopping.signal });
      while (isDiskFull(dataDir));
      current = start();
    }
  }

  return {
    ...first,
    died: restartUntilItDies().catch((error: unknown) => error),
    async stop(): Promise<void> {
      stopping.abort();
      await (await current).stop();
    },
  };
}
