import { randomInt } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { AndanteError } from '../../../core/errors.js';

/** Below the ports that the system gives to outgoing connections, one of which could take ours before its server does. */
const SPARE_PORTS = { from: 10_000, to: 32_768 };
const MOST_TRIES = 100;

const handedOut = new Set<number>();

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

/** The preferred port if it is free, and otherwise any that is. */
export async function freePort(preferred = 0): Promise<number> {
  if (preferred !== 0 && (await isFree(preferred))) return preferred;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const port = randomInt(SPARE_PORTS.from, SPARE_PORTS.to);
    if (handedOut.has(port)) continue;
    handedOut.add(port);
    if (await isFree(port)) return port;
  }
  throw new AndanteError(
    'unavailable',
    'No port can be opened on 127.0.0.1.',
    'Check that the loopback interface is up.',
  );
}

/**
 * The port of a server whose URL is stored elsewhere, as a SQL user's is. The file keeps the first start's port. While that is
 * in use, or is `reserved` for another part, the server gets `otherwise`, and returns to its own port at a later start.
 */
export async function keptPort(file: string, otherwise: number, reserved: number): Promise<number> {
  if (!existsSync(file)) writeFileSync(file, `${otherwise}\n`, { mode: 0o600 });
  const kept = Number(readFileSync(file, 'utf8'));
  const isPort = Number.isInteger(kept) && kept > 0 && kept <= 65_535;
  if (!isPort || kept === reserved || !(await isFree(kept))) return otherwise;
  handedOut.add(kept);
  return kept;
}

export async function assertPortFree(port: number): Promise<void> {
  if (await isFree(port)) return;
  throw new AndanteError(
    'conflict',
    `Port ${port} is taken, or only root may use it.`,
    'Choose another port with --port, or pass --port 0 to use any free port.',
  );
}
