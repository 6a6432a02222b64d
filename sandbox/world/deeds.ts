import { randomInt, randomUUID } from 'node:crypto';
import type { State } from '../state.js';
import type { Invitation, Write } from './activity.js';
import { Dice } from './dice.js';
import { idFor, type Message, type Thread, type ThreadKind } from './mailbox.js';
import type { Member } from './people.js';

export type ThreadHead = Pick<Thread, 'id' | 'kind' | 'others'>;

const REPLIES = [
  'Thanks for writing. Tell me more?',
  'Good timing! Thursday works for me.',
  'Not now, but ask me again in spring.',
];

export function threadFor(
  state: State,
  owner: Member,
  other: Member,
  kind: ThreadKind = 'plain',
): ThreadHead {
  const existing = kind === 'plain' ? state.activityOf(owner).mailbox.threadWith(other.index) : undefined;
  if (existing) return { id: existing.id, kind: existing.kind, others: existing.others };
  return {
    id: idFor(owner.index, other.index, kind),
    kind,
    others: kind === 'group' ? [other.index, other.index + 1] : [other.index],
  };
}

/** Nothing if the account cannot send this stranger an InMail. */
export function inMailCost(state: State, owner: Member, { openProfile }: Member): Write['inmail'] {
  if (openProfile) return 'free';
  return state.activityOf(owner).behaviour.inMailCredits > 0 ? 'paid' : undefined;
}

export function logWrite(state: State, owner: Member, write: Omit<Write, 'at'>): void {
  state.act(owner, { type: 'write', write: { ...write, at: state.now() } });
}

/** When a member will answer, if they are the kind that does. */
function answerTime(
  state: State,
  owner: Member,
  member: number,
  chance: 'acceptPercent' | 'replyPercent',
): number | undefined {
  const { behaviour } = state.activityOf(owner);
  const dice = new Dice(state.world.seed, chance, member);
  if (!dice.percent(behaviour[chance])) return undefined;
  return (
    state.now() + Math.ceil(behaviour.lagSeconds * 1000 + behaviour.answerSeconds * (500 + dice.below(500)))
  );
}

/** Nothing here looks at the token, so a message that is sent twice arrives twice. */
export function deliverMessage(
  state: State,
  owner: Member,
  { id, kind, others }: ThreadHead,
  { inmail, ...content }: Pick<Message, 'text' | 'originToken' | 'subject' | 'files'> & Pick<Write, 'inmail'>,
): Omit<Message, 'version'> {
  const { behaviour, writes } = state.activityOf(owner);
  const thread = { id, kind, others };
  const [other = 0] = others;
  const message = { id: idFor(randomUUID()), from: owner.index, at: state.now(), ...content };
  const { text, subject, files } = content;
  const isFirst = !writes.some(({ threadId }) => threadId === id);
  logWrite(state, owner, {
    kind: 'message',
    to: state.world.at(other).memberId,
    text,
    threadId: id,
    inmail,
    subject,
    files,
  });
  state.act(owner, { type: 'message', thread, message }, message.at + behaviour.lagSeconds * 1000);
  const at = isFirst ? answerTime(state, owner, other, 'replyPercent') : undefined;
  if (at) {
    const reply = { id: idFor(randomUUID()), from: other, at, text: new Dice(other).pick(REPLIES) };
    state.act(owner, { type: 'seen', threadId: id, at }, at);
    state.act(owner, { type: 'message', thread, message: reply }, at);
  }
  return message;
}

/** As on LinkedIn, the id begins with the time and has 19 digits, which is more than a JSON number holds. */
export function newInvitation(state: State, { index }: Member, note: string | null): Invitation {
  const at = state.now();
  const id = (BigInt(Math.floor(at)) << 22n) + BigInt(randomInt(2 ** 22));
  return { id: String(id), member: index, at, note };
}

export function deliverInvitation(
  state: State,
  owner: Member,
  invitee: Member,
  note: string | null,
): Invitation {
  const invitation = newInvitation(state, invitee, note);
  logWrite(state, owner, { kind: 'invitation', to: invitee.memberId, text: note });
  state.act(
    owner,
    { type: 'invite', direction: 'sent', invitation },
    invitation.at + state.activityOf(owner).behaviour.lagSeconds * 1000,
  );
  const at = answerTime(state, owner, invitee.index, 'acceptPercent');
  if (at)
    state.commit({
      type: 'later',
      at,
      change: { type: 'accept', owner: owner.index, member: invitee.index, at },
    });
  return invitation;
}

/** The owner accepts an invitation. Its note becomes a message from the person who sent it. */
export function acceptInvitation(state: State, owner: Member, { id, member, note }: Invitation): void {
  const at = state.now();
  state.commit({ type: 'connect', owner: owner.index, member, at });
  if (!note) return;
  const thread = threadFor(state, owner, state.world.at(member));
  state.act(owner, { type: 'message', thread, message: { id: idFor(id), from: member, at, text: note } });
}
