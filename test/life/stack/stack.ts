import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../../clients/cli/stack/ports.js';
import { startPostgres } from '../../../clients/cli/stack/postgres.js';
import { type SandboxControl, sandboxControl } from '../../../sandbox/control-client.js';
import { startSandbox } from '../../../sandbox/server.js';
import { HANDLES } from '../world/cast.js';

/** What all stories of a run share: one Postgres server and one simulated LinkedIn. */
export interface Stack {
  /** The build that is played against. */
  root: string;
  dataDir: string;
  postgresUrl: string;
  sandboxUrl: string;
  sandbox: SandboxControl;
  /** The index of a member who has had no part in any story. */
  nextMember(): number;
  stop(options: { keepLogs: boolean }): Promise<void>;
}

/** Enough for about 4,000 stories. A search goes through all of them, so more would slow each run. */
const MEMBERS = 60_000;

export async function startStack(root: string): Promise<Stack> {
  const dataDir = mkdtempSync(join(tmpdir(), 'andante-life-'));
  const settings = { fsync: 'off', max_connections: '200' };
  const postgres = await startPostgres({ dataDir, port: await freePort(), password: 'life', settings });
  const simulated = await startSandbox({ people: MEMBERS });
  const sandbox = sandboxControl(simulated.url);
  // This invents all members now, so that no story meets the pause.
  await sandbox.company({ company: 'quietwater-holdings' });
  let taken = 0;
  for (const handle of HANDLES) {
    const [stranger] = await sandbox.people({ start: taken++, count: 1 });
    await sandbox.updatePerson({
      id: stranger?.memberId ?? '',
      publicId: handle.toLowerCase(),
      hidden: false,
    });
  }
  return {
    root,
    dataDir,
    postgresUrl: postgres.url,
    sandboxUrl: simulated.url,
    sandbox,
    nextMember(): number {
      if (taken === MEMBERS) throw new Error('The sandbox has no members left. Play several shorter runs.');
      return taken++;
    },
    async stop({ keepLogs }): Promise<void> {
      await Promise.all([postgres.stop(), simulated.stop()]);
      rmSync(keepLogs ? join(dataDir, 'postgres') : dataDir, { recursive: true, force: true });
    },
  };
}
