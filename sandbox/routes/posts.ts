import { collection, Entity } from '../http/render.js';
import { type Route, visibleSubject } from '../http/route.js';
import { inventPosts, type Post } from '../world/posts.js';
import { displayName } from './entities.js';

export function updateEntity({ id, text, likes, comments, shares }: Post, author: string): Entity {
  return new Entity(
    'com.linkedin.voyager.dash.feed.Update',
    `urn:li:fsd_update:(urn:li:activity:${id},FEED,EMPTY,DEFAULT,false)`,
    {
      actor: { name: { text: author } },
      commentary: { text: { text } },
      socialDetail: {
        totalSocialActivityCounts: { numLikes: likes, numComments: comments, numShares: shares },
      },
    },
  );
}

export const postRoutes: Route[] = [
  {
    operation: 'member_posts',
    matches: (asked) => asked.isQuery('voyagerFeedDashProfileUpdates', '20c70fe0314184158516a7ec004c0408'),
    about: (asked) => asked.text('variables.profileUrn'),
    answer(visit) {
      const member = visibleSubject(visit);
      const posts = inventPosts(visit.state.world.seed, member.memberId, 4).slice(
        0,
        visit.asked.page('variables.').count,
      );
      return {
        data: {
          feedDashProfileUpdatesByMemberShareFeed: collection(
            posts.map((post) => updateEntity(post, displayName(member))),
          ),
        },
      };
    },
  },
];
