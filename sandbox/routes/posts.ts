import { collection, Entity } from '../http/render.js';
import { type Route, visibleSubject } from '../http/route.js';
import { COMPANIES, findCompany } from '../world/companies.js';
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

const authors = new WeakMap<World, Map<string, string>>();

/** The member id or company id of whoever wrote each invented post, by the post's id. */
function authorsOf(world: World): Map<string, string> {
  const known = authors.get(world) ?? new Map<string, string>();
  if (known.size > 0) return known;
  for (const { memberId } of world.all())
    for (const { id } of inventPosts(world.seed, memberId, 4)) known.set(id, memberId);
  for (const company of COMPANIES)
    for (const { id } of inventPosts(world.seed, company.id, 12)) known.set(id, company.id);
  authors.set(world, known);
  return known;
}

function actorOf(world: World, postId: string): object | undefined {
  const author = world.feed.authorOf(postId) ?? authorsOf(world).get(postId) ?? '';
  const company = findCompany(author);
  if (company)
    return { ...actor(company.name, `company/${company.slug}/posts`), urn: `urn:li:company:${company.id}` };
  const member = world.find(author);
  const urn = encodeURIComponent(`urn:li:fs_miniProfile:${author}`);
  return (
    member && actor(displayName(member), `in/${encodeURIComponent(member.publicId)}?miniProfileUrn=${urn}`)
  );
}

export const postRoutes: Route[] = [
  {
    operation: 'post_author',
    matches: (asked) => asked.path.startsWith('feed/updates/urn'),
    answer(visit) {
      const urn = decodeURIComponent(visit.asked.path);
      const actor = actorOf(visit.state.world, urn.split(':').at(-1) ?? '');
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
      const posts = visit.state.world.feed
        .postsOf(member.memberId, 4)
        .slice(0, visit.asked.page('variables.').count);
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
