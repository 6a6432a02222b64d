import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { command, memberBy } from './http/command.js';
import { idFor, THREAD_KINDS } from './world/mailbox.js';

const ofOwner = z.strictObject({ viewer: z.string() });
const withMember = ofOwner.extend({ member: z.string() });

/** How an account stands to other members, and changes to that which pass Andante by. */
export const RELATION_COMMANDS = {
  relations: command(ofOwner, (state, { viewer }) => {
    const { world } = state;
    const owner = memberBy(state, viewer);
    const { sent, received, withdrawnAt } = state.activityOf(owner);
    const idsIn = (byMember: Map<number, unknown>): string[] =>
      [...byMember.keys()].map((index) => world.at(index).memberId);
    return {
      sent: idsIn(sent),
      received: idsIn(received),
      withdrawn: idsIn(withdrawnAt),
      connections: world
        .connectionsOf(owner)
        .map((other) => ({ memberId: other.memberId, since: world.connectedAt(owner, other) ?? null })),
    };
  }),
  connect: command(withMember, (state, input) => {
    const [owner, { index: member }] = [memberBy(state, input.viewer), memberBy(state, input.member)];
    for (const direction of ['sent', 'received'] as const)
      state.act(owner, { type: 'uninvite', direction, member });
    state.commit({ type: 'connect', owner: owner.index, member, at: state.now() });
  }),
  withdraw: command(withMember, (state, input) => {
    const [owner, { index: member }] = [memberBy(state, input.viewer), memberBy(state, input.member)];
    if (state.activityOf(owner).sent.has(member))
      state.act(owner, { type: 'uninvite', direction: 'sent', member, withdrawnAt: state.now() });
  }),
  startThread: command(
    withMember.extend({
      text: z.string(),
      kind: z.enum(THREAD_KINDS).default('inmail'),
      others: z.array(z.string()).max(50).default([]),
    }),
    (state, { viewer, member, text, kind, others }) => {
      const author = memberBy(state, member).index;
      const thread = {
        id: idFor(randomUUID()),
        kind,
        others: [author, ...others.map((id) => memberBy(state, id).index)],
      };
      const message = { id: idFor(randomUUID()), from: author, at: state.now(), text };
      state.act(memberBy(state, viewer), { type: 'message', thread, message });
      return { threadId: thread.id, id: message.id };
    },
  ),
};
