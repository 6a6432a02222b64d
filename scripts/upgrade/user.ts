import { ok, deepStrictEqual as same } from 'node:assert';
import type { Client } from '@temporalio/client';
import { type Account, connect, noonZone } from '../../bench/support/accounts.js';
import { required } from '../../bench/support/values.js';
import { Andante, type Reply } from '../../clients/typed/index.js';
import { hasEnded } from '../../core/jobs/job.js';
import type { WaitReason } from '../../core/jobs/wait-reasons.js';
import type { PaceChange } from '../../core/pacing/pace.js';
import { type SandboxControl, sandboxControl } from '../../sandbox/control-client.js';
import type { Fault } from '../../sandbox/faults.js';
import type { LoggedRequest } from '../../sandbox/state.js';
import type { Write } from '../../sandbox/world/activity.js';
import type { Stack } from './stack.js';
import { eventually, SLOW_REQUEST } from './timing.js';

type Job = Reply<'GET /jobs/:jobId'>['job'];
export type Person = Record<'memberId' | 'publicId', string>;

/** A tenant with one account, on whichever build runs now. Each situation has its own. */
export class User {
  readonly userId: string;
  readonly viewer: string;

  constructor(
    private readonly stack: Stack,
    private readonly key: string,
    private readonly member: number,
    account: Account,
  ) {
    [this.userId, this.viewer] = [account.userId, account.viewer];
  }

  get api(): Andante {
    return new Andante({ url: this.stack.runtime.apiUrl, key: this.key });
  }

  get sandbox(): SandboxControl {
    return sandboxControl(this.stack.runtime.sandboxUrl);
  }

  get temporal(): Client {
    return this.stack.temporal;
  }

  async setPace(pace: PaceChange): Promise<void> {
    await this.api.call('PATCH /accounts/:userId', { params: { userId: this.userId }, body: { pace } });
  }

  async signInAgain(): Promise<void> {
    await connect(this, this.api, this.member, []);
  }

  /** Connections who have a post to like. */
  async friends(count: number): Promise<Person[]> {
    const { connections } = await this.sandbox.person({ id: this.viewer });
    const people = await Promise.all(
      connections.slice(0, count + 10).map((id) => this.sandbox.person({ id })),
    );
    return people.filter(({ hidden, posts }) => !hidden && posts.length > 0).slice(0, count);
  }

  async strangers(count: number): Promise<Person[]> {
    const { connections } = await this.sandbox.person({ id: this.viewer });
    const people = await this.sandbox.people({ start: 2000, count: count + 10 });
    return people
      .filter(({ hidden, memberId }) => !hidden && !connections.includes(memberId))
      .slice(0, count);
  }

  async job(jobId: string): Promise<Job> {
    return (await this.api.call('GET /jobs/:jobId', { params: { jobId } })).job;
  }

  waitsFor(jobId: string, reason: WaitReason): Promise<unknown> {
    return eventually(
      `it waits for ${reason}`,
      async () => (await this.job(jobId)).progress.waiting?.reason === reason,
    );
  }

  async assertWaitsFor(jobId: string, reason: WaitReason): Promise<void> {
    same((await this.job(jobId)).progress.waiting?.reason, reason);
  }

  async completed(jobId: string): Promise<Job> {
    const look = async (): Promise<Job | false> => {
      const job = await this.job(jobId);
      return hasEnded(job) && job;
    };
    const job = await eventually('it ends', look).catch(() => this.job(jobId));
    ok(job.status === 'completed', `It did not complete: ${JSON.stringify(job.error ?? job.progress)}`);
    return job;
  }

  async addFault(fault: Omit<Fault, 'skip' | 'times'> & Partial<Fault>): Promise<void> {
    await this.sandbox.addFault({ viewer: this.viewer, ...fault });
  }

  /** Has `trigger` cause a request that the sandbox is slow to answer, and waits until that has arrived. */
  async catchInRequest(operation: string, trigger: () => Promise<unknown>): Promise<void> {
    await this.addFault({ operation, effect: SLOW_REQUEST });
    await trigger();
    await eventually(
      'the slow request has arrived',
      async () => (await this.requests(operation)).at(-1)?.status === 0,
    );
  }

  async assertInRequest(operation: string): Promise<void> {
    const last = required((await this.requests(operation)).at(-1), 'request');
    ok(last.status === 0 && Date.now() < last.at + SLOW_REQUEST.ms, 'Its slow request is already over.');
  }

  requests(operation?: string): Promise<LoggedRequest[]> {
    return this.sandbox.requests({ viewer: this.viewer, operation });
  }

  writes(): Promise<Write[]> {
    return this.sandbox.writes({ viewer: this.viewer });
  }

  /** Each of them got these, once and in this order, and nobody else got anything. A write with no text goes by its kind. */
  async assertWrote(people: Person[], expected: string[]): Promise<void> {
    const writes = await this.writes();
    for (const { memberId } of people) {
      // A like names its post, and not the author.
      const theirs = writes.filter(({ kind, to }) => to === memberId || kind === 'like');
      same(
        theirs.map(({ kind, text }) => text ?? kind),
        expected,
      );
    }
    same(writes.length, people.length * expected.length);
  }
}

let lastMember = 100;

export async function createUser(stack: Stack): Promise<User> {
  const member = ++lastMember;
  const { apiUrl: url, adminSecret, sandboxUrl } = stack.runtime;
  const { apiKey } = await new Andante({ url, key: adminSecret }).call('POST /admin/tenants', {
    body: { name: `Upgrade ${member}`, sandbox: true },
  });
  const [key, sandbox] = [required(apiKey, 'key'), sandboxControl(sandboxUrl)];
  const api = new Andante({ url, key });
  const account = await connect({ sandbox }, api, member, ['fast', { inboxPollSeconds: 3600 }], noonZone());
  await sandbox.behave({ viewer: account.viewer, acceptPercent: 0, replyPercent: 0 });
  await eventually('its inbox has been polled', async () => (await api.call('GET /inbox')).inbox.polledAt);
  return new User(stack, key, member, account);
}
