import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { ACTIVITY_COMMANDS } from './control-activity.js';
import { COMPANY_COMMANDS } from './control-companies.js';
import { NEWS_COMMANDS } from './control-news.js';
import { RELATION_COMMANDS } from './control-relations.js';
import { faultSchema } from './faults.js';
import { command, memberBy } from './http/command.js';
import { harOf } from './pages.js';
import { newToken, SIGN_OUTS } from './sessions.js';
import type { State } from './state.js';

export function signIn(
  state: State,
  { member, salesNavigator }: { member: number; salesNavigator: boolean },
): { cookies: string; memberId: string; publicId: string } {
  const { index, memberId, publicId } = state.world.at(member);
  const token = newToken();
  state.commit({ type: 'sign_in', token, member: index });
  return {
    cookies: `li_at=${token}; JSESSIONID="ajax:${randomInt(1e13, 1e14)}"; liap=true${salesNavigator ? '; li_a=seat' : ''}`,
    memberId,
    publicId,
  };
}

/** What a test or a curious user can do behind LinkedIn's back: `POST /_sandbox/<name>` with the input as JSON. */
export const COMMANDS = {
  ...ACTIVITY_COMMANDS,
  ...COMPANY_COMMANDS,
  ...NEWS_COMMANDS,
  ...RELATION_COMMANDS,
  signIn: command(
    z.strictObject({ member: z.int().min(0).default(0), salesNavigator: z.boolean().default(false) }),
    signIn,
  ),

  signOut: command(
    z.strictObject({ memberId: z.string(), how: z.enum(SIGN_OUTS).default('revoked') }),
    (state, { memberId, how }) =>
      state.commit({ type: 'sign_out', member: memberBy(state, memberId).index, how }),
  ),

  people: command(
    z.strictObject({ start: z.int().min(0).default(0), count: z.int().min(1).max(10_000).default(20) }),
    ({ world }, { start, count }) =>
      Array.from({ length: Math.max(0, Math.min(count, world.size - start)) }, (_, offset) => {
        const member = world.at(start + offset);
        return { ...member, ...world.careerOf(member) };
      }),
  ),

  person: command(
    z.strictObject({ id: z.string(), viewer: z.string().optional() }),
    (state, { id, viewer }) => {
      const { world } = state;
      const member = memberBy(state, id);
      return {
        ...member,
        ...world.careerOf(member),
        degree: viewer === undefined ? null : world.degree(memberBy(state, viewer), member),
        posts: world.feed.postsOf(member.memberId, 4),
        alsoViewed: world.alsoViewed(member).map(({ memberId }) => memberId),
        connections: world.connectionsOf(member).map(({ memberId }) => memberId),
      };
    },
  ),

  responses: command(z.strictObject({ post: z.string().regex(/^\d+$/) }), ({ world }, { post }) => {
    const { reactions = [], comments = [] } = world.feed.responsesTo(post) ?? {};
    const named = <Row extends { member: number | null }>(row: Row): Row & { memberId: string | null } => ({
      ...row,
      memberId: row.member === null ? null : world.at(row.member).memberId,
    });
    return { reactions: reactions.map(named), comments: comments.map(named) };
  }),

  updatePerson: command(
    z
      .strictObject({
        firstName: z.string(),
        lastName: z.string(),
        headline: z.string(),
        title: z.string(),
        publicId: z.string(),
        hidden: z.boolean(),
        openProfile: z.boolean(),
        emailRequired: z.boolean(),
        otherJobs: z.array(z.strictObject({ title: z.string(), company: z.string() })),
      })
      .partial()
      .extend({ id: z.string() }),
    (state, { id, ...change }) =>
      state.commit({ type: 'edit_member', member: memberBy(state, id).index, change }),
  ),

  requests: command(
    z.strictObject({
      viewer: z.string().optional(),
      operation: z.string().optional(),
      after: z.int().default(0),
    }),
    (state, { viewer, operation, after }) =>
      state.requests.entries.filter(
        (entry) =>
          entry.seq > after &&
          (viewer ?? entry.viewer) === entry.viewer &&
          (operation ?? entry.operation) === entry.operation,
      ),
  ),

  lastRequest: command(
    z.strictObject({ viewers: z.array(z.string()) }),
    (state, { viewers }) =>
      state.requests.entries.findLast(({ viewer }) => viewers.includes(viewer ?? '')) ?? null,
  ),

  retireIds: command(
    z.strictObject({ viewer: z.string(), withOlderRoutes: z.boolean().default(false) }),
    (state, { viewer, withOlderRoutes }) => {
      const owner = memberBy(state, viewer);
      const generation = state.activityOf(owner).retirement.generation + 1;
      state.act(owner, { type: 'retire', retirement: { generation, withOlderRoutes } });
    },
  ),

  har: command(z.strictObject({ viewer: z.string() }), (state, { viewer }) => {
    const member = memberBy(state, viewer);
    return harOf(state, member, signIn(state, { member: member.index, salesNavigator: false }).cookies);
  }),

  quiet: command(z.strictObject({}), (state) => ({ quietMs: state.now() - state.changedAt })),

  addFault: command(faultSchema, (state, fault) => state.setFaults([...state.faults, fault])),

  clearFaults: command(z.strictObject({ viewer: z.string().optional() }), (state, { viewer }) => {
    state.setFaults(state.faults.filter((fault) => viewer !== undefined && fault.viewer !== viewer));
  }),
};
