import type { Company } from '../../core/companies/company.js';
import { parseAddress } from '../../core/people/address.js';
import type { Post } from '../../core/people/post.js';
import type { PostAuthor } from '../provider.js';
import type { Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { profileUrn } from './identity.js';

function postOf(item: Node): Post[] {
  const update = item.get('value', 'com.linkedin.voyager.feed.render.UpdateV2').or(item);
  const id = /urn:li:activity:(\d+)/.exec(`${update.get('entityUrn').text} ${item.get('urn').text}`)?.[1];
  const counts = update.get('socialDetail', 'totalSocialActivityCounts');
  if (!id) return [];
  return [
    {
      urn: `urn:li:activity:${id}`,
      author: update.get('actor', 'name', 'text').text,
      text: update.get('commentary', 'text', 'text').text,
      // An activity's id begins with its time.
      postedAt: new Date(Number(BigInt(id.slice(0, 19)) >> 22n)).toISOString(),
      repost: update.get('resharedUpdate').exists || update.get('header').exists,
      likes: counts.get('numLikes').number,
      comments: counts.get('numComments').number,
      shares: counts.get('numShares').number,
    },
  ];
}

/** Newest first, since a pinned post can break LinkedIn's own order. */
export function parsePosts(root: Node): Post[] {
  const rows = root.result.elements('the posts');
  const posts = rows.flatMap(postOf);
  if (rows.length > 0 && posts.length === 0) throw unexpectedShape("the posts' ids");
  return posts.sort((first, second) => second.postedAt.localeCompare(first.postedAt));
}

export function readMemberPosts(wire: Wire, memberId: string, count: number): Promise<Post[]> {
  const variables = { count, start: 0, profileUrn: profileUrn(memberId) };
  return wire.firstOf(
    'member_posts',
    wire.ids.memberPosts.map((id) => ({ name: id, request: graphql(id, variables), parse: parsePosts })),
    { subject: memberId },
  );
}

export function readCompanyPosts(
  wire: Wire,
  { companyId, slug }: Pick<Company, 'companyId' | 'slug'>,
  count: number,
): Promise<Post[]> {
  const variables = {
    count,
    start: 0,
    moduleKey: 'ORGANIZATION_MEMBER_FEED_DESKTOP',
    organizationalPageUrn: `urn:li:fsd_organizationalPage:${companyId}`,
  };
  const query = {
    q: 'companyFeedByUniversalName',
    companyUniversalName: slug ?? companyId,
    moduleKey: 'member-share',
    start: 0,
    count,
  };
  return wire.firstOf(
    'company_posts',
    [
      ...wire.ids.companyPosts.map((id) => ({
        name: id,
        request: graphql(id, variables),
        parse: parsePosts,
      })),
      { name: 'rest', request: { path: 'feed/updates', query, inline: true }, parse: parsePosts },
    ],
    { subject: companyId },
  );
}

export function parsePostAuthor(root: Node): PostAuthor {
  const update = root.get('value', 'com.linkedin.voyager.feed.render.UpdateV2').or(root);
  const actor = update.get('actor');
  const target = actor.get('navigationContext', 'actionTarget').text ?? '';
  const address = parseAddress(target);
  if (address.kind === 'company') {
    const id = /^urn:li:company:(\d+)$/.exec(actor.get('urn').text ?? '')?.[1] ?? address.companyId;
    return { company: { name: actor.get('name', 'text').text, slug: address.companySlug, id } };
  }
  if (address.kind !== 'person') throw unexpectedShape("a post's author");
  return {
    person: { publicId: address.publicId, memberId: address.memberId ?? /ACoA[\w-]{35}/.exec(target)?.[0] },
  };
}

export function readPostAuthor(wire: Wire, postUrn: string): Promise<PostAuthor> {
  const request = { path: `feed/updates/${encodeURIComponent(postUrn)}`, inline: true };
  return wire.firstOf('post_author', [{ name: 'rest', request, parse: parsePostAuthor }], {
    subject: postUrn,
    mayBeMissing: true,
  });
}
