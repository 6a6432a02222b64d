import type { Logger } from '../../../core/logger.js';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { Andante } from '../../typed/index.js';
import { type Secrets, saveSecrets } from './data-dir.js';

const SANDBOX_USER = 'sandbox';

export interface Keys {
  apiKey: string;
  sandboxApiKey: string;
}

interface StartedStack {
  dataDir: string;
  apiUrl: string;
  sandboxUrl: string;
  adminSecret: string;
}

async function connectSandboxAccount({ apiUrl, sandboxUrl }: StartedStack, key: string): Promise<void> {
  const api = new Andante({ url: apiUrl, key, userId: SANDBOX_USER });
  const sandbox = sandboxControl(sandboxUrl);
  const { cookies, memberId } = await sandbox.signIn({});
  if ((await sandbox.threads({ viewer: memberId })).length === 0)
    await sandbox.fillInbox({ viewer: memberId, threads: 12 });
  await api.call('POST /session', { body: { cookies } });
  await api.call('PATCH /accounts/:userId', { params: { userId: SANDBOX_USER }, body: { pace: 'fast' } });
}

/** Creates the owner's tenant and a sandbox tenant with one fast account. A run that was cut short is completed. */
export async function bootstrap(stack: StartedStack, secrets: Secrets, logger: Logger): Promise<Keys> {
  const admin = new Andante({ url: stack.apiUrl, key: stack.adminSecret });
  const keyOf = async (slot: keyof Keys, tenant: { name: string; sandbox: boolean }): Promise<string> => {
    const key = secrets[slot] ?? String((await admin.call('POST /admin/tenants', { body: tenant })).apiKey);
    if (!secrets[slot]) saveSecrets(stack.dataDir, Object.assign(secrets, { [slot]: key }));
    return key;
  };
  const apiKey = await keyOf('apiKey', { name: 'Owner', sandbox: false });
  const sandboxApiKey = await keyOf('sandboxApiKey', { name: 'Sandbox', sandbox: true });
  if (!secrets.bootstrapped)
    await connectSandboxAccount(stack, sandboxApiKey).then(
      () => saveSecrets(stack.dataDir, { ...secrets, bootstrapped: true }),
      // Real accounts run without it.
      (error: unknown) =>
        logger.warn(
          { err: error },
          'The sandbox account could not be connected. The next start will try again',
        ),
    );
  return { apiKey, sandboxApiKey };
}
