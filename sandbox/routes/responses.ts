import { collection, Entity } from '../http/render.js';
import { type Asked, orMissing, type Route, type Visit } from '../http/route.js';
import type { Member } from '../world/people.js';
import type { Responses } from '../world/posts.js';
import { displayName, distanceTo, miniProfileEntity, profileUrn } from './entities.js';

const COMPANY = {
  title: { text: 'Amberline Systems' },
  navigationUrl: 'https://www.linkedin.com/company/amberline-systems/',
};

function responsesAt({ state: { world } }: Visit, urn: string): Responses {
  const [, type, id = ''] = /(activity|ugcPost):(\d+)/.exec(urn) ?? [];
  return orMissing(world.feed.responsesTo(type === 'ugcPost' ? id.slice(1) : id));
}

function lockupOf(member: Member, address: string): object {
  return {
    title: { text: displayName(member) },
    navigationUrl: `https://www.linkedin.com/in/${encodeURIComponent(address)}`,
  };
}

function paged(asked: Asked, within: string, rows: unknown[]): object {
  const { start, count } = asked.page(within);
  return {
    ...collection(rows.slice(start, start + count), { start, count, total: rows.length }),
    metadata: { paginationToken: `t${start}` },
  };
}

function reactions(visit: Visit): unknown {
  const urn = visit.asked.needs('variables.threadUrn');
  const { threadUrn, reactions: all } = responsesAt(visit, urn);
  const rows = (threadUrn === urn ? all : []).map(({ member: index, type }, place) => {
    const member = index === null ? undefined : visit.state.world.at(index);
    const degree = member && visit.state.world.degree(visit.viewer, member);
    return new Entity('com.linkedin.voyager.dash.social.Reaction', `urn:li:fsd_reaction:(${place},${urn})`, {
      reactionType: type,
      actorUrn: member ? profileUrn(member) : 'urn:li:fsd_company:9100000',
      actor: { companyUrn: member ? null : 'urn:li:fsd_company:9100000' },
      reactorLockup: member
        ? {
            ...lockupOf(member, place % 2 ? member.memberId : member.publicId),
            subtitle: { text: member.headline },
            label: { text: ['You', '1st', '2nd', '3rd+'][degree ?? 0] },
          }
        : COMPANY,
    });
  });
  return { data: { socialDashReactionsByReactionType: paged(visit.asked, 'variables.', rows) } };
}

function comments(
  visit: Visit,
  urn: string,
  fields: (commenter: object, text: string, member?: Member) => Record<string, unknown>,
): Entity[] {
  return responsesAt(visit, urn).comments.map(({ member: index, text }, place) => {
    const member = index === null ? undefined : visit.state.world.at(index);
    const commenter = member
      ? {
          ...lockupOf(member, member.publicId),
          commenterProfileId: member.memberId,
          subtitle: member.headline,
        }
      : COMPANY;
    return new Entity(
      'com.linkedin.voyager.dash.social.Comment',
      `urn:li:fsd_comment:(${place})`,
      fields(commenter, text, member),
    );
  });
}

export function socialDetailOf(visit: Visit, urn: string): Entity {
  const { threadUrn, reactions, comments } = responsesAt(visit, urn);
  return new Entity('com.linkedin.voyager.feed.SocialDetail', `urn:li:fs_socialDetail:${threadUrn}`, {
    threadId: threadUrn.replace('urn:li:', ''),
    totalSocialActivityCounts: { numLikes: reactions.length, numComments: comments.length },
  });
}

export const responseRoutes: Route[] = [
  {
    operation: 'post_reactions',
    matches: (asked) =>
      asked.isQuery(
        'voyagerSocialDashReactions',
        '759f60600a6108d4110bc8b8f6ecd507',
        '41ebf31a9f4c4a84e35a49d5abc9010b',
      ),
    answer: reactions,
  },
  {
    operation: 'post_comments',
    matches: (asked) =>
      asked.isQuery(
        'voyagerSocialDashComments',
        'afec6d88d7810d45548797a8dac4fb87',
        '8cb29aedde780600a7ad17fc7ebb8277',
      ),
    answer(visit) {
      const rows = comments(visit, visit.asked.needs('variables.socialDetailUrn'), (commenter, text) => ({
        commenter,
        commentary: { text },
      }));
      return { data: { socialDashCommentsBySocialDetail: paged(visit.asked, 'variables.', rows) } };
    },
  },
  {
    operation: 'post_comments',
    matches: (asked) => asked.path === 'feed/comments',
    answer(visit) {
      const rows = comments(
        visit,
        visit.asked.needs('updateId'),
        (commenterForDashConversion, text, member) => ({
          commenterForDashConversion,
          commentV2: { text },
          commenter: member
            ? {
                'com.linkedin.voyager.feed.MemberActor': {
                  miniProfile: miniProfileEntity(member),
                  distance: { value: distanceTo(visit, member) },
                },
              }
            : { 'com.linkedin.voyager.feed.CompanyActor': {} },
        }),
      );
      return paged(visit.asked, '', rows);
    },
  },
];
