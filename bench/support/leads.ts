import type { Andante } from '../../clients/typed/index.js';
import type { SandboxControl } from '../../sandbox/control-client.js';
import type { Account } from './accounts.js';

/** Makes a list of visible members who are not the account's connections, taken from the member numbered `start` on. */
export async function listOfStrangers(
  sandbox: SandboxControl,
  client: Andante,
  { viewer }: Account,
  { start, count }: { start: number; count: number },
): Promise<string> {
  const connections = new Set((await sandbox.person({ id: viewer })).connections);
  const strangers = (await sandbox.people({ start, count: 2 * count + 20 }))
    .filter(({ hidden, memberId }) => !hidden && !connections.has(memberId))
    .slice(0, count);
  const { list } = await client.call('POST /lists', {
    file: strangers.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
  });
  return list.id;
}
