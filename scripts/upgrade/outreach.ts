import { ok, deepStrictEqual as same } from 'node:assert';
import type { Steps } from '../../bench/support/campaigns.js';
import type { Body, Reply } from '../../clients/typed/index.js';
import type { WaitReason } from '../../core/jobs/wait-reasons.js';
import type { PaceChange } from '../../core/pacing/pace.js';
import { eventually } from './timing.js';
import type { Person, User } from './user.js';

type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];
type Settings = Partial<Extract<Body<'POST /campaigns'>, { type: 'outreach' }>>;

export const INVITE: Steps[number] = { type: 'invite', note: 'Note' };
export const message = (text: string): Steps[number] => ({ type: 'message', text });
export const TWO_MESSAGES = [message('First'), message('Second')];

export interface Plan {
  /** A sequence with an invitation goes to strangers, and any other to connections. */
  steps: Steps;
  leads?: number;
  settings?: Settings;
  pace?: PaceChange;
  before?(user: User): Promise<unknown>;
  /** What each lead has got in the end. */
  writes: string[];
  ending?: Lead['status'];
}

/** An outreach campaign, as its owner sees it. */
export class Outreach {
  private constructor(
    readonly user: User,
    readonly id: string,
    readonly people: Person[],
    private readonly plan: Plan,
  ) {}

  static async start(user: User, plan: Plan): Promise<Outreach> {
    const { steps, leads = 1, settings, pace } = plan;
    if (pace) await user.setPace(pace);
    await plan.before?.(user);
    const invites = steps.some(({ type }) => type === 'invite');
    const people = await (invites ? user.strangers(leads) : user.friends(leads));
    const rows = people.map(({ publicId }) => `linkedin.com/in/${publicId},`);
    const { list } = await user.api.call('POST /lists', { file: ['URL,Topic', ...rows].join('\n') });
    const { campaign } = await user.api.call('POST /campaigns', {
      body: { ...settings, type: 'outreach', name: 'Upgrade', listId: list.id, steps },
    });
    return new Outreach(user, campaign.id, people, plan);
  }

  async leads(): Promise<Lead[]> {
    return (await this.user.api.call('GET /campaigns/:id/leads', { params: this })).leads;
  }

  leadWaitsFor(reason: WaitReason): Promise<Lead> {
    return eventually(`a lead waits for ${reason}`, async () =>
      (await this.leads()).find(({ waiting }) => waiting?.reason === reason),
    );
  }

  async assertLeadWaitsFor(reason: WaitReason): Promise<void> {
    const shown = (await this.leads()).map(({ status, waiting }) => waiting?.reason ?? status);
    ok(shown.includes(reason), `No lead waits for ${reason}. They show: ${shown.join(', ')}.`);
  }

  edit(body: Body<'PATCH /campaigns/:id'>): Promise<unknown> {
    return this.user.api.call('PATCH /campaigns/:id', { params: this, body });
  }

  async tellEachLead(
    command: 'stop' | 'retry',
    body?: Body<'POST /campaigns/:id/leads/:person/retry'>,
  ): Promise<void> {
    for (const { personId } of await this.leads())
      await this.user.api.callAny(`POST /campaigns/:id/leads/:person/${command}`, {
        params: { id: this.id, person: personId },
        body,
      });
  }

  async assertEndsRightly(): Promise<void> {
    const { writes, ending = 'completed' } = this.plan;
    const { result } = await this.user.completed(this.id);
    await this.user.assertWrote(this.people, writes);
    same(result, { [ending]: this.people.length });
  }
}
