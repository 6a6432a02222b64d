import type { Andante } from '../../clients/typed/index.js';
import type { Gap, PaceChange } from '../../core/pacing/pace.js';
import type { SandboxControl } from '../../sandbox/control-client.js';

export interface Account {
  userId: string;
  /** Its member, as the sandbox's controls name them. */
  viewer: string;
}

export const steadyGap = (seconds: number): Gap => [{ weight: 1, minSeconds: seconds, maxSeconds: seconds }];

/** Connects the sandbox's member of this number, and changes its pace by each of `paces`. */
export async function connect(
  { sandbox }: { sandbox: SandboxControl },
  client: Andante,
  member: number,
  paces: PaceChange[],
  timeZone?: string,
): Promise<Account> {
  const { cookies, memberId } = await sandbox.signIn({ member });
  const userId = `account-${member}`;
  await client.call('POST /session', { userId, body: { cookies, timeZone } });
  for (const pace of paces)
    await client.call('PATCH /accounts/:userId', { params: { userId }, body: { pace } });
  return { userId, viewer: memberId };
}

/** A zone in which it is about noon, so that no day's cap begins anew during the run. */
export function noonZone(): string {
  const offset = new Date().getUTCHours() - 12;
  return `Etc/GMT${offset < 0 ? '' : '+'}${offset}`;
}
