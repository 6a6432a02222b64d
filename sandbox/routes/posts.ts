import { collection, Entity } from '../http/render.js';
import { type Route, visibleSubject } from '../http/route.js';
import { COMPANIES } from '../world/companies.js';
import { inventPosts, type Post } from '../world/posts.js';
import type { World } from '../world/world.js';
import { displayName } from './entities.js';
import { socialDetailOf } from './responses.js';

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

const actor = (name: string, address: string): object => ({
  name: { text: name },
  navigationContext: { actionTarget: `https://www.linkedin.com/${address}` },
});

const actors = new WeakMap<World, Map<string, object>>();

/** Who wrote each post, by the post's id. */
function actorsOf(world: World): Map<string, object> {
  const known = actors.get(world) ?? new Map<string, object>();
  if (known.size > 0) return known;
  for (let index = 0; index < world.size; index++) {
    const member = world.at(index);
    const urn = encodeURIComponent(`urn:li:fs_miniProfile:${member.memberId}`);
    for (const { id } of inventPosts(world.seed, member.memberId, 4))
      known.set(
        id,
        actor(displayName(member), `in/${encodeURIComponent(member.publicId)}?miniProfileUrn=${urn}`),
      );
  }
  for (const company of COMPANIES)
    for (const { id } of inventPosts(world.seed, company.id, 12))
      known.set(id, {
        ...actor(company.name, `company/${company.slug}/posts`),
        urn: `urn:li:company:${company.id}`,
      });
  actors.set(world, known);
  return known;
}

export const postRoutes: Route[] = [
  {
    operation: 'post_author',
    matches: (asked) => asked.path.startsWith('feed/updates/urn'),
    answer(visit) {
      const urn = decodeURIComponent(visit.asked.path);
      const actor = actorsOf(visit.state.world).get(urn.split(':').at(-1) ?? '');
      return {
        value: {
          'com.linkedin.voyager.feed.render.UpdateV2': { actor, socialDetail: socialDetailOf(visit, urn) },
        },
      };
    },
  },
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
