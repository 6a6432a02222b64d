import type { LoggedRequest } from '../../../sandbox/state.js';
import type { Write } from '../../../sandbox/world/activity.js';
import { ACCOUNTS, type Account, MEMBERS, type Member, type Person } from '../world/cast.js';
import type { ActionType, Fact, Span } from '../world/facts.js';
import type { Life } from '../world/life.js';
import { Past } from '../world/past.js';
import { readTag, type StepType } from '../world/texts.js';

/** From Andante's last check to the arrival of its request, on a busy machine. */
export const ON_ITS_WAY_MS = 3000;
/** From the gate to the write, with slow and repeated reads between them. */
export const ONE_TURN_MS = 12_000;

/** A campaign or a direct order that may have led to a write. */
export interface Cause {
  account: Account;
  campaign?: Fact<'campaign'>;
  order?: Fact<'order'>;
  /** The write cannot have been on its way before this. */
  since: number;
}

/** A write in the sandbox's log. One with a text has one cause; one without may have several. */
export interface Deed extends Write {
  member: Member;
  /** Everyone whom it reaches, and the first of them. */
  people: Person[];
  person: Person | undefined;
  causes: Cause[];
  past: Past;
}

export type Request = LoggedRequest & { member: Member; person: Person | undefined };

/** All that LinkedIn saw of one story, oldest first. */
export interface Evidence {
  deeds: Deed[];
  requests: Request[];
  /** The invitations that were pending from the moment they went to the story's end. */
  stillPending: Deed[];
}

export interface Objection {
  kind: string;
  why: string;
}

/** A write breaks a promise if some rule objects to each of its possible causes. */
export type Rule = (deed: Deed, cause: Cause, evidence: Evidence) => Objection | undefined;

/** Whether a "no" came early enough that Andante could have obeyed it. */
export function binds(no: Span, { at }: Deed, { since }: Cause): boolean {
  return no.answered <= Math.max(since, at - ON_ITS_WAY_MS);
}

/** Whether the person gets to see it. */
export const reaches = ({ kind }: Deed): boolean => !['withdrawal', 'ignoring', 'post'].includes(kind);

/** The campaign that must have made it. */
export function campaignOf({ causes }: Deed): Fact<'campaign'> | undefined {
  return causes.length === 1 ? causes[0]?.campaign : undefined;
}

/** The actions and steps that lead to each kind of write. Inviting someone who has invited the owner accepts. */
export const MADE_BY: Record<Write['kind'], { actions: ActionType[]; steps: StepType[] }> = {
  message: { actions: ['send'], steps: ['message'] },
  invitation: { actions: ['connect'], steps: ['invite'] },
  acceptance: { actions: ['accept', 'connect'], steps: ['invite'] },
  withdrawal: { actions: ['withdraw'], steps: ['invite'] },
  ignoring: { actions: ['ignore'], steps: [] },
  follow: { actions: ['follow'], steps: ['follow'] },
  like: { actions: ['like'], steps: ['like'] },
  comment: { actions: ['comment'], steps: [] },
  post: { actions: ['post'], steps: [] },
};

function causesOf({ kind, text, at, member, people, past }: Omit<Deed, 'causes'>): Cause[] {
  const { actions, steps } = MADE_BY[kind];
  const tag = readTag(text)?.tag;
  const isTheMembers = (account: Account): boolean => ACCOUNTS[account].member === member;
  const approvedAt =
    past.all('approved').find((approval) => text !== null && approval.text === text)?.asked ?? 0;
  const orders = past
    .all('order')
    .filter((order) => isTheMembers(order.account) && actions.includes(order.action))
    .filter((order) => (text === null ? (order.endedAt ?? at) >= at : order.tag === tag))
    .filter((order) => order.people.every((person) => people.includes(person)))
    .map((order) => ({ order, account: order.account, since: Math.max(order.asked, approvedAt) }));
  const campaigns = past
    .all('campaign')
    .filter((campaign) => campaign.steps.some((step) => steps.includes(step)))
    .filter((campaign) => text === null || campaign.tag === tag)
    .flatMap((campaign) => {
      const account = past.sendersEver(campaign).find(isTheMembers);
      const enteredAt = people.length === 1 && people[0] && past.enteredAt(campaign, people[0]);
      return account && enteredAt ? { campaign, account, since: Math.max(enteredAt, approvedAt) } : [];
    });
  return [...orders, ...campaigns];
}

export async function gatherEvidence({ sandbox, cast, facts }: Life): Promise<Evidence> {
  const evidence: Evidence = { deeds: [], requests: [], stillPending: [] };
  for (const member of MEMBERS) {
    const ofMember = { viewer: cast.idOf(member) };
    const writes = await sandbox.writes(ofMember);
    const threads = await sandbox.threads(ofMember);
    for (const write of writes) {
      const people = cast.peopleIn(threads.find(({ id }) => id === write.threadId)?.others ?? write.to);
      const deed = { ...write, member, people, person: people[0], past: new Past(facts, write.at) };
      evidence.deeds.push({ ...deed, causes: causesOf(deed) });
    }
    const byHand = new Past(facts, Infinity).all('byHand', { member, what: 'invitation' });
    for (const person of cast.peopleIn((await sandbox.relations(ofMember)).sent)) {
      const last = evidence.deeds.findLast(
        (deed) => deed.kind === 'invitation' && deed.member === member && deed.person === person,
      );
      if (last && !byHand.some((fact) => fact.person === person)) evidence.stillPending.push(last);
    }
    for (const request of await sandbox.requests(ofMember))
      evidence.requests.push({ ...request, member, person: cast.peopleIn(request.subject)[0] });
  }
  for (const list of [evidence.deeds, evidence.requests]) list.sort((first, second) => first.at - second.at);
  return evidence;
}

export function before(deed: Deed, { deeds }: Evidence): Deed[] {
  return deeds.slice(0, deeds.indexOf(deed));
}
