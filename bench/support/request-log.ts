import type { SandboxControl } from '../../sandbox/control-client.js';

/** Returns a function that counts the sandbox's requests of these kinds so far. Each call fetches only the new ones. */
export function requestCounter(sandbox: SandboxControl, ...operations: string[]): () => Promise<number> {
  const lastSeqs = new Map<string, number>();
  let count = 0;
  return async () => {
    for (const operation of operations) {
      const after = lastSeqs.get(operation) ?? 0;
      const fresh = await sandbox.requests({ operation, after });
      lastSeqs.set(operation, fresh.at(-1)?.seq ?? after);
      count += fresh.length;
    }
    return count;
  };
}
