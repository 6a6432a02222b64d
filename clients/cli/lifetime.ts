import { InvalidArgumentError } from 'commander';

/** Call it before starting anything, so that a signal during the start is not lost. Later signals are ignored. */
export function interruption(): Promise<undefined> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve(undefined));
  });
}

/** Keeps a service up until a signal comes or it dies, and stops it either way. */
export async function serveUntil(
  interrupted: Promise<undefined>,
  service: { stop(): Promise<void>; died?: Promise<unknown> },
): Promise<void> {
  const cause = await Promise.race(service.died ? [interrupted, service.died] : [interrupted]);
  await service.stop();
  if (cause) throw cause;
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Expected a port from 0 to 65535.');
}
