import { type Degree, splitName } from '../../core/people/person.js';
import type { Responder } from '../../core/people/post.js';
import type { PageRequest, PostThread, RespondersPage } from '../provider.js';
import { unlessMissing, type Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { encodeRestli } from '../wire/restli.js';
import { cardOf, degreeOf, idsInUrl, memberIdIn } from './identity.js';
import { listingOf, type Row } from './paging.js';

const isPage = (url: string | null): boolean => /linkedin\.com\/(company|school|showcase)\//.test(url ?? '');
const wordsOf = (field: Node): string | null => field.text ?? field.get('text').text;

/** A name with its headline and its URL, as a list shows it. */
function responderOf(
  lockup: Node,
  { memberId, degree, response }: Pick<Responder, 'memberId' | 'degree' | 'response'>,
): Row<Responder> {
  const url = lockup.get('navigationUrl').text;
  if (isPage(url)) return 'other';
  const ids = idsInUrl(url);
  if (!(memberId ?? ids.memberId ?? ids.publicId)) return 'unreadable';
  return {
    publicId: ids.publicId,
    memberId: memberId ?? ids.memberId,
    ...splitName(lockup.get('title', 'text').text),
    headline: wordsOf(lockup.get('subtitle')),
    location: null,
    degree,
    response,
  };
}

function reactorOf(row: Node): Row<Responder> {
  const [lockup, actorUrn] = [row.get('reactorLockup'), row.get('actorUrn').text];
  if (
    row.get('actor').keys.includes('companyUrn') ||
    /company|organization/i.test(actorUrn?.split(':')[2] ?? '')
  )
    return 'other';
  const label = /^\W*([123])\D/.exec(lockup.get('label', 'text').text ?? '')?.[1];
  return responderOf(lockup, {
    memberId: memberIdIn(actorUrn ?? row.get('actor').pointer('profileUrn')),
    degree: label ? (Number(label) as Degree) : null,
    response: row.get('reactionType').text,
  });
}

function commenterOf(row: Node): Row<Responder> {
  const commenter = row.get('commenter');
  if (commenter.keys.some((key) => key.endsWith('CompanyActor'))) return 'other';
  const [lockup, actor] = [
    row.get('commenterForDashConversion').or(commenter),
    commenter.get('com.linkedin.voyager.feed.MemberActor'),
  ];
  const id = lockup.get('commenterProfileId').text ?? row.get('commenterProfileId').text;
  const known = cardOf(actor.get('miniProfile'));
  const responder = responderOf(lockup, {
    memberId: /ACoA[\w-]+$/.exec(id ?? '')?.[0] ?? known.memberId,
    degree: degreeOf(actor.get('distance', 'value').text),
    response: row.get('commentary').or(row.get('commentV2')).get('text').text,
  });
  return typeof responder === 'object' && known.firstName && known.lastName
    ? { ...responder, firstName: known.firstName, lastName: known.lastName }
    : responder;
}

function pageOf(
  root: Node,
  page: PageRequest,
  what: string,
  read: (row: Node) => Row<Responder>,
): RespondersPage {
  const collection = root.result;
  const rows = collection.elements(what).map(read);
  // If LinkedIn serves smaller pages than were asked for, a step of the asked size would skip people.
  const served = collection.get('paging', 'count').number ?? 0;
  const count = served >= Math.max(rows.length, 1) ? Math.min(served, page.count) : page.count;
  return {
    ...listingOf(collection, rows, { start: page.start, count }, { what }),
    token: collection.get('metadata', 'paginationToken').text,
  };
}

export const parseReactions = (root: Node, page: PageRequest): RespondersPage =>
  pageOf(root, page, 'the reactions', reactorOf);
export const parseComments = (root: Node, page: PageRequest): RespondersPage =>
  pageOf(root, page, 'the comments', commenterOf);

const withMetadata = (
  queryId: string,
  variables: Record<string, string | number>,
): ReturnType<typeof graphql> => ({
  path: 'graphql',
  query: { includeWebMetadata: true, variables, queryId },
});

export function readReactions(
  wire: Wire,
  threadUrn: string,
  { start, count }: PageRequest,
): Promise<RespondersPage | null> {
  const strategies = wire.ids.postReactions.map((id) => ({
    name: id,
    request: withMetadata(id, { threadUrn, count, start }),
    parse: (root: Node) => parseReactions(root, { start, count }),
  }));
  return unlessMissing(
    wire.firstOf('post_reactions', strategies, { subject: threadUrn, mayBeMissing: true }),
  );
}

export function readComments(
  wire: Wire,
  postUrn: string,
  { start, count, token }: PageRequest & { token?: string | null },
): Promise<RespondersPage> {
  const socialDetailUrn = `urn:li:fsd_socialDetail:(${postUrn},${postUrn},urn:li:highlightedReply:-)`;
  const parse = (root: Node): RespondersPage => parseComments(root, { start, count });
  const byRest = { q: 'comments', sortOrder: 'RELEVANCE', start, count, paginationToken: token ?? undefined };
  const strategies = [
    ...wire.ids.postComments.map((id) => ({
      name: id,
      request: withMetadata(id, { count, numReplies: 1, socialDetailUrn, sortOrder: 'RELEVANCE', start }),
      parse,
    })),
    ...wire.ids.postCommentsByTime.map((id) => ({
      name: id,
      request: {
        ...graphql(id, { origins: [], count, socialDetailUrn, sortOrder: 'REVERSE_CHRONOLOGICAL', start }),
        inline: true,
      },
      parse,
    })),
    {
      name: 'rest',
      request: {
        path: 'feed/comments',
        query: { ...byRest, updateId: postUrn.replace('urn:li:', '') },
        inline: true,
      },
      parse,
    },
  ];
  return wire.firstOf('post_comments', strategies, { subject: postUrn });
}

export function parsePostThread(root: Node): PostThread {
  const update = root
    .get('value', 'com.linkedin.voyager.feed.render.UpdateV2')
    .or(root.get('value'))
    .or(root);
  const detail = update.get('socialDetail').or(root.get('socialDetail'));
  const id = /(activity|ugcPost|share):\d+$/.exec(
    detail.get('threadId').or(detail.get('threadUrn')).text ?? '',
  )?.[0];
  if (!id) throw unexpectedShape("the post's thread");
  const counts = detail.get('totalSocialActivityCounts');
  return {
    urn: `urn:li:${id}`,
    reactions: counts.get('numLikes').number,
    comments: counts.get('numComments').number,
  };
}

export function readPostThread(wire: Wire, postUrn: string): Promise<PostThread | null> {
  const strategy = {
    name: 'rest',
    request: { path: `feed/updates/${encodeRestli(postUrn)}` },
    parse: parsePostThread,
  };
  return unlessMissing(wire.firstOf('post', [strategy], { subject: postUrn, mayBeMissing: true }));
}
