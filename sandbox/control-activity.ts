import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { command, memberBy } from './http/command.js';
import { behaviourSchema } from './world/activity.js';
import { newInvitation, threadFor } from './world/deeds.js';
import { idFor, THREAD_KINDS } from './world/mailbox.js';

const ofOwner = z.strictObject({ viewer: z.string() });
const withMember = ofOwner.extend({ member: z.string() });

/** What people do around an account, and what its owner does by hand. */
export const ACTIVITY_COMMANDS = {
  behave: command(ofOwner.extend(behaviourSchema.partial().shape), (state, { viewer, ...behaviour }) =>
    state.act(memberBy(state, viewer), { type: 'behave', behaviour }),
  ),
  fillInbox: command(
    ofOwner.extend({ threads: z.int().min(1).max(10_000), longest: z.int().min(1).max(10_000).default(5) }),
    (state, { viewer, threads, longest }) => {
      const owner = memberBy(state, viewer);
      const friends = state.world
        .connectionsOf(owner)
        .slice(0, 10)
        .map(({ index }) => index);
      const strangers = Array.from(
        { length: threads },
        (_, place) => state.world.at(owner.index + 1 + place).index,
      );
      const others = [...new Set([...friends, ...strangers])]
        .filter((index) => index !== owner.index)
        .slice(0, threads);
      state.act(owner, { type: 'fill', others, longest, before: state.now() });
    },
  ),
  message: command(
    withMember.extend({
      text: z.string(),
      fromOwner: z.boolean().default(false),
      kind: z.enum(THREAD_KINDS).default('plain'),
      file: z.string().optional(),
      automatic: z.boolean().optional(),
      at: z.number().optional(),
    }),
    (state, { viewer, member, fromOwner, kind, at = state.nextMoment(), ...content }) => {
      const [owner, other] = [memberBy(state, viewer), memberBy(state, member)];
      const thread = threadFor(state, owner, other, kind);
      const author = fromOwner ? { from: owner.index, originToken: randomUUID() } : { from: other.index };
      const message = { ...content, ...author, id: idFor(randomUUID()), at };
      state.act(owner, { type: 'message', thread, message });
      return { threadId: thread.id, id: message.id };
    },
  ),
  editMessage: command(
    ofOwner.extend({
      threadId: z.string(),
      id: z.string(),
      text: z.string().optional(),
      format: z.enum(['EDITED', 'RECALLED']).optional(),
      reaction: z.string().optional(),
    }),
    (state, { viewer, threadId, id, ...change }) =>
      state.act(memberBy(state, viewer), { type: 'edit_message', threadId, id, change }),
  ),
  see: command(ofOwner.extend({ threadId: z.string() }), (state, { viewer, threadId }) =>
    state.act(memberBy(state, viewer), { type: 'seen', threadId, at: state.now() }),
  ),
  invite: command(
    withMember.extend({ fromOwner: z.boolean().default(false), note: z.string().nullable().default(null) }),
    (state, { viewer, member, fromOwner, note }) => {
      const invitation = newInvitation(state, memberBy(state, member), note);
      state.act(memberBy(state, viewer), {
        type: 'invite',
        direction: fromOwner ? 'sent' : 'received',
        invitation,
      });
      return { id: invitation.id };
    },
  ),
  accept: command(withMember, (state, { viewer, member }) =>
    state.commit({
      type: 'accept',
      owner: memberBy(state, viewer).index,
      member: memberBy(state, member).index,
      at: state.now(),
    }),
  ),
  notify: command(
    withMember.extend({ type: z.string(), subject: z.string() }),
    (state, { viewer, member, ...card }) =>
      state.act(memberBy(state, viewer), {
        type: 'notify',
        card: { ...card, member: memberBy(state, member).index, at: state.now() },
      }),
  ),
  threads: command(ofOwner, (state, { viewer }) =>
    state
      .activityOf(memberBy(state, viewer))
      .mailbox.newestFirst()
      .map((thread) => ({ ...thread, others: thread.others.map((index) => state.world.at(index).memberId) })),
  ),
  writes: command(ofOwner, (state, { viewer }) => state.activityOf(memberBy(state, viewer)).writes),
};
