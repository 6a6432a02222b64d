import { type AddressInfo, createServer } from 'node:net';
import { AndanteError } from '../../domain/errors.js';

const handedOut = new Set<number>();

function tryPort(port: number): Promise<number | undefined> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(undefined));
    server.listen(port, '127.0.0.1', () => {
      const { port: bound } = server.address() as AddressInfo;
      server.close(() => resolve(bound));
    });
  });
}

/** The preferred port if it is free, and otherwise any that is. */
export async function freePort(preferred = 0): Promise<number> {
  const port = await tryPort(preferred);
  if (port === undefined || (preferred === 0 && handedOut.has(port))) return freePort();
  handedOut.add(port);
  return port;
}

export async function assertPortFree(port: number): Promise<void> {
  if ((await tryPort(port)) !== undefined) return;
  throw new AndanteError(
    'conflict',
    `Port ${port} is taken, or needs more rights.`,
    'Choose another with --port, or --port 0 for any free one.',
  );
}
