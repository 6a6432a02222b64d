import type { Progress, ShownAction, ShownLead } from '../world/api.js';
import { ACCOUNTS, type Account, MEMBERS, type Member, type Person, TENANTS } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';
import type { Past } from '../world/past.js';
import { type Evidence, gatherEvidence } from './evidence.js';

export type Lead = ShownLead & { person: Person | undefined };

export interface Campaign {
  fact: Fact<'campaign'>;
  /** Nothing if Andante no longer has it. */
  progress: Progress | undefined;
  leads: Lead[];
}

interface Relations {
  sent: Person[];
  withdrawn: Person[];
  connectedAt: Map<Person, number>;
}

type Usage = Record<string, { used: number; cap: number } | undefined>;

/** What Andante says at the end of a story, beside how things stand on LinkedIn. */
export interface Survey extends Evidence {
  past: Past;
  campaigns: Campaign[];
  feeds: { fact: Fact<'feed'>; progress: Progress | undefined }[];
  actions: (ShownAction & { who: Person | undefined })[];
  usage: Partial<Record<Account, Usage>>;
  /** The people whose name or conversation the first tenant stores. */
  stored: Person[];
  relations: Record<Member, Relations>;
}

const query = { limit: '1000' };

async function readCampaign(life: Life, fact: Fact<'campaign'>): Promise<Campaign> {
  const request = { tenant: fact.tenant, params: [fact.id] };
  const shown = await life.get<{ progress: Progress }>('/campaigns/:id/progress', request);
  const leads: ShownLead[] = [];
  // The queued ones first, so that a lead who is taken up meanwhile is not missed.
  for (const filter of shown ? [{ ...query, status: 'queued' }, query] : []) {
    const page = await life.get<{ leads: ShownLead[] }>('/campaigns/:id/leads', {
      ...request,
      query: filter,
    });
    leads.push(...(page?.leads ?? []));
  }
  const named = leads.map((lead) => ({
    ...lead,
    person: life.cast.peopleIn([lead.memberId, lead.publicId, lead.salesNavId])[0],
  }));
  return { fact, progress: shown?.progress, leads: named };
}

async function readRelations({ sandbox, cast }: Life, member: Member): Promise<Relations> {
  const { sent, withdrawn, connections } = await sandbox.relations({ viewer: cast.idOf(member) });
  const made = connections.filter(({ since }) => since !== null);
  return {
    sent: cast.peopleIn(sent),
    withdrawn: cast.peopleIn(withdrawn),
    connectedAt: new Map(
      made.flatMap(({ memberId, since }) => cast.peopleIn(memberId).map((one) => [one, since ?? 0])),
    ),
  };
}

/** A bare address that the owner has imported is left out: nothing says whose it is. */
async function readStored(life: Life): Promise<Person[]> {
  const { people = [] } =
    (await life.get<{ people: { memberId: unknown; firstName: unknown }[] }>('/people', { query })) ?? {};
  const known = people.filter(({ memberId, firstName }) => memberId && firstName);
  return life.cast.peopleIn([known, await life.get('/conversations', { query })]);
}

export async function takeSurvey(life: Life): Promise<Survey> {
  const { past, cast } = life;
  const campaigns = await Promise.all(past.all('campaign').map((fact) => readCampaign(life, fact)));
  const feeds: Survey['feeds'] = [];
  for (const fact of past.all('feed')) {
    const request = { tenant: ACCOUNTS[fact.account].tenant, params: [fact.id] };
    const shown = await life.get<{ job: { progress: Progress } }>('/jobs/:jobId', request);
    feeds.push({ fact, progress: shown?.job.progress });
  }
  const actions: Survey['actions'] = [];
  for (const tenant of TENANTS) {
    const page = await life.get<{ actions: ShownAction[] }>('/actions', { tenant, query });
    for (const action of page?.actions ?? [])
      actions.push({ ...action, who: cast.peopleIn(action.person)[0] });
  }
  const usage: Survey['usage'] = {};
  for (const account of new Set(past.all('connected').map((fact) => fact.account)))
    usage[account] = (await life.get<{ usage: Usage }>('/usage', { account }))?.usage;
  const stored = past.last('erased') ? await readStored(life) : [];
  const entries = await Promise.all(
    MEMBERS.map(async (member) => [member, await readRelations(life, member)]),
  );
  const relations = Object.fromEntries(entries) as Survey['relations'];
  return {
    ...(await gatherEvidence(life)),
    past: life.past,
    campaigns,
    feeds,
    actions,
    usage,
    stored,
    relations,
  };
}

/** An agent's draft is replaced by another action when its conversation goes on. */
export function latestOf(actions: readonly ShownAction[], id: string | undefined): ShownAction | undefined {
  const action = actions.find((one) => one.id === id);
  return action?.result?.replacedBy ? latestOf(actions, action.result.replacedBy) : action;
}
