import { setTimeout as delay } from 'node:timers/promises';
import type { SandboxControl } from '../../../sandbox/control-client.js';
import { judgeReply } from '../judge/replies.js';
import { ADMIN_SECRET, type Lane } from '../stack/lane.js';
import type { Meetings } from '../stack/meeting.js';
import { type Progress, type Reply, type Request, type Route, type ShownAction, send } from './api.js';
import { ACCOUNTS, Cast, MEMBERS, type Tenant } from './cast.js';
import type { Fact, Facts, Span } from './facts.js';
import { type Finding, Inconclusive } from './finding.js';
import { Past } from './past.js';

interface Keys {
  tenantId: string;
  owner: string;
  agent: string;
}

async function newTenant({ url }: Lane): Promise<Keys> {
  const body = { name: 'A story', sandbox: true };
  type Issued = { apiKey: string; tenant: { id: string } };
  const { data: made } = await send<Issued>(url, ADMIN_SECRET, 'POST /admin/tenants', { body });
  const { data: agent } = await send<Issued>(url, made?.apiKey ?? '', 'POST /keys', {
    body: { scope: 'write_with_approval' },
  });
  if (!made || !agent) throw new Inconclusive('No tenant could be made.');
  return { tenantId: made.tenant.id, owner: made.apiKey, agent: agent.apiKey };
}

/** One story while it is played: what its moves act through, and all that they leave behind. */
export class Life {
  readonly sandbox: SandboxControl;
  readonly began = Date.now();
  readonly facts: Fact[] = [];
  readonly findings: Finding[] = [];
  readonly transcript: { at: number; text: string }[] = [];
  /** The routes that have taken a call. */
  readonly reached = new Set<Route>();
  readonly workflowIds = new Set<string>();
  readonly cookies: string[] = [];
  readonly logFrom: number;
  /** The approvals as the owner last listed them, which may be stale by now. */
  seenApprovals: (ShownAction & { tenant: Tenant; seenAt: number })[] = [];
  readonly repeatable: { route: Route; request: Request; asAgent: boolean; first: Reply }[] = [];
  /** Whether the present move is made with the `write_with_approval` key. */
  asAgent = false;
  inHurry = false;
  #tags = 0;
  #unanswered: Promise<unknown>[] = [];

  private constructor(
    readonly lane: Lane,
    readonly cast: Cast,
    readonly keys: Record<Tenant, Keys>,
    readonly meetings: Meetings | undefined,
  ) {
    this.sandbox = lane.stack.sandbox;
    this.logFrom = lane.log.length;
  }

  static async begin(lane: Lane, meetings?: Meetings): Promise<Life> {
    const keys = { home: await newTenant(lane), other: await newTenant(lane) };
    return new Life(lane, await Cast.gather(lane.stack.sandbox, lane.stack.nextMember), keys, meetings);
  }

  get past(): Past {
    return new Past(this.facts, Date.now());
  }

  newTag(letter: string): string {
    return `${letter}${++this.#tags}`;
  }

  tell(text: string, at = Date.now()): void {
    this.transcript.push({ at, text });
  }

  find(finding: Omit<Finding, 'at'>): void {
    this.findings.push({ ...finding, at: Date.now() });
  }

  note<Type extends keyof Facts>(type: Type, fields: Facts[Type], span?: Span): Fact<Type> {
    const { asked, answered } = span ?? { asked: Date.now(), answered: Date.now() };
    const fact = { ...fields, type, asked, answered } as Fact<Type>;
    this.facts.push(fact);
    return fact;
  }

  /** Does something on LinkedIn, and notes it. */
  async happen<Type extends keyof Facts>(
    type: Type,
    fields: Facts[Type],
    work: () => Promise<unknown>,
  ): Promise<void> {
    const asked = Date.now();
    await work();
    this.note(type, fields, { asked, answered: Date.now() });
  }

  /** A move's own call, which goes into the transcript. */
  async call<Data>(route: Route, request: Request = {}, asAgent = this.asAgent): Promise<Reply<Data>> {
    const reply = await this.#send<Data>(route, request, asAgent);
    this.tell(`    ${route}: ${reply.status} ${reply.error?.code ?? ''}`.trimEnd());
    if (reply.ok) this.reached.add(route);
    return reply;
  }

  /** A call under an `Idempotency-Key`, which a later move may repeat. */
  async callOnce<Data>(route: Route, unkeyed: Request): Promise<Reply<Data>> {
    const [request, asAgent] = [{ ...unkeyed, idempotencyKey: this.newTag('k') }, this.asAgent];
    const first = await this.call<Data>(route, request);
    if (first.data) this.repeatable.push({ route, request, asAgent, first });
    return first;
  }

  /** The owner's look at something. */
  async get<Data>(path: `/${string}`, request: Request = {}): Promise<Data | undefined> {
    const { ok, data } = await this.quietly<Data>(`GET ${path}`, request);
    return ok && data ? data : undefined;
  }

  quietly<Data>(route: Route, request: Request): Promise<Reply<Data>> {
    return this.#send(route, request, false);
  }

  /** Follows a 202 to the end of its job. If that does not come, the call counts as never answered. */
  async finish(reply: Reply, request: Request = {}): Promise<Reply> {
    const { jobId } = (reply.data ?? {}) as { jobId?: string };
    if (reply.status !== 202 || !jobId) return reply;
    type Job = { progress: Progress; result: unknown };
    const job = await this.await(30_000, async () => {
      const shown = await this.get<{ job: Job }>('/jobs/:jobId', { ...request, params: [jobId] });
      const { status, waiting } = shown?.job.progress ?? {};
      return status === 'running' && waiting?.until !== null ? undefined : (shown?.job ?? 'gone');
    });
    const isDone = typeof job === 'object' && job.progress.status === 'completed';
    return { ...reply, data: isDone ? job.result : null, answered: isDone ? Date.now() : Infinity };
  }

  /** Looks until something is there or the time is up, so that a move does the same on a slower machine. */
  async await<Found>(forMs: number, look: () => Promise<Found | undefined>): Promise<Found | undefined> {
    for (const giveUpAt = Date.now() + forMs; ; await delay(250)) {
      const found = await look();
      if (found !== undefined || Date.now() > giveUpAt) return found;
    }
  }

  async countWrites(): Promise<number> {
    const logs = MEMBERS.map((member) => this.sandbox.writes({ viewer: this.cast.idOf(member) }));
    return (await Promise.all(logs)).flat().length;
  }

  meanwhile(work: Promise<unknown>): void {
    // If it fails, that is thrown by `allAnswered`.
    work.catch(() => {});
    this.#unanswered.push(work);
  }

  /** Lets the story go on while a call is still open, once LinkedIn has taken a write or some seconds have passed. */
  async impatiently(call: Promise<unknown>): Promise<void> {
    let isAnswered = false;
    this.meanwhile(
      call.finally(() => {
        isAnswered = true;
      }),
    );
    const writes = await this.countWrites();
    await this.await(
      this.inHurry ? 0 : 8000,
      async () => isAnswered || (await this.countWrites()) > writes || undefined,
    );
  }

  async allAnswered(): Promise<void> {
    await Promise.all(this.#unanswered.splice(0));
  }

  async #send<Data>(route: Route, request: Request, asAgent: boolean): Promise<Reply<Data>> {
    const tenant = request.tenant ?? ACCOUNTS[request.account ?? 'ann'].tenant;
    const key = request.apiKey ?? this.keys[tenant][asAgent ? 'agent' : 'owner'];
    const reply = await send<Data>(this.lane.url, key, route, request).catch((error: Error) => {
      throw new Inconclusive(`${route} got no answer: ${error.message}`);
    });
    if (reply.status === 503) throw new Inconclusive(`${route}: ${reply.error?.message}`);
    for (const [, id = ''] of reply.text.matchAll(/"workflowId":"([^"]+)"/g)) this.workflowIds.add(id);
    const strangers = this.past.all('campaign').filter((campaign) => campaign.tenant !== tenant);
    const foreign = [
      this.keys[tenant === 'home' ? 'other' : 'home'].tenantId,
      ...strangers.map(({ id }) => id),
    ];
    const isRepeat = this.repeatable.some((earlier) => earlier.request === request);
    const fault = judgeReply({ route, reply, asAgent, isRepeat, secrets: this.cookies, foreign });
    if (fault) this.find(fault);
    return reply;
  }
}
