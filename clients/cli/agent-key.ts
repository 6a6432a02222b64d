import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AndanteError } from '../../core/errors.js';
import { Andante } from '../typed/index.js';
import { addressOf, type ConnectionOptions } from './connection.js';

/** Saves the key unless another process was faster, and returns whether it did. */
function saveFirst(path: string, key: string): boolean {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, key, { mode: 0o600, flush: true });
  try {
    linkSync(draft, path);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    return false;
  } finally {
    rmSync(draft);
  }
}

async function createKey(owner: Andante, path: string): Promise<void> {
  const { key, apiKey } = await owner.call('POST /keys', {
    body: { name: 'MCP agent', scope: 'write_with_approval' },
  });
  if (!saveFirst(path, String(apiKey))) await owner.call('DELETE /keys/:id', { params: { id: key.id } });
}

async function assertAccepted(agent: Andante, path: string): Promise<void> {
  await agent.call('GET /accounts', { query: { limit: 1 } }).catch((error: { code?: string }) => {
    if (error.code !== 'unauthorized') throw error;
    throw new AndanteError(
      'unauthorized',
      "The agent's key was revoked, or this database does not have it.",
      `To give the agent a new key, delete ${path}.`,
    );
  });
}

/** The key that the user gave. Without one, a key whose writes need approval, made once and kept in the data folder. */
export async function agentAddressOf(options: ConnectionOptions): Promise<{ url: string; key: string }> {
  const address = addressOf(options);
  if (address.key === process.env.ANDANTE_API_KEY) return address;
  const path = join(options.dataDir, options.sandbox ? 'sandbox-agent.key' : 'agent.key');
  if (!existsSync(path)) await createKey(new Andante(address), path);
  const agent = { url: address.url, key: readFileSync(path, 'utf8').trim() };
  await assertAccepted(new Andante(agent), path);
  return agent;
}
