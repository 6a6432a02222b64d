import type { Notification } from '../../core/inbox/messaging.js';
import { percentDecode } from '../../core/text.js';
import type { NotificationsPage } from '../provider.js';
import type { Strategy, Wire } from '../strategies.js';
import type { Node } from '../wire/node.js';
import { cardOf } from './identity.js';

const COUNT = 10;

/** Exact names, because look-alikes are about other people's posts. The type for a comment is a guess. */
const EVENT_OF: Record<string, Notification['event']> = {
  REACTED_TO_YOUR_UPDATE: 'post_liked',
  COMMENTED_ON_YOUR_POST: 'post_commented',
  COMMENTED_ON_YOUR_UPDATE: 'post_commented',
  REPLIED_TO_YOUR_COMMENT: 'comment_replied',
};

function notificationOf(card: Node): Notification[] {
  const [id, publishedAt] = [card.get('entityUrn').text, card.get('publishedAt').number];
  const [, type, subject = ''] = /:\((\w+),(.*)\)$/.exec(id ?? '') ?? [];
  if (!id || !type || publishedAt === null) return [];
  const link = percentDecode(card.get('cardAction', 'actionTarget').text ?? '') ?? '';
  const [, postType, postId] =
    /(activity|ugcPost|share):(\d+)/.exec(`${/commentUrn=[^&]*/.exec(link)?.[0]} ${subject} ${link}`) ?? [];
  const actor = card.get('headerImage', 'attributes').list[0]?.get('detailData', 'profilePicture');
  return [
    {
      id,
      type,
      publishedAt,
      event:
        EVENT_OF[type] ??
        (link.includes('highlightedUpdateType=REPLIED_TO_YOUR_COMMENT') ? 'comment_replied' : null),
      postUrn: postId ? `urn:li:${postType}:${postId}` : null,
      text: card.get('headline', 'text').text,
      actor: actor?.exists ? cardOf(actor) : null,
      likes: card.get('socialActivityCounts', 'numLikes').number,
      comments: card.get('socialActivityCounts', 'numComments').number,
    },
  ];
}

export function parseNotifications(root: Node): NotificationsPage {
  const cards = root.elements('the notifications');
  return {
    notifications: cards.flatMap(notificationOf),
    nextStart: cards.length > 0 ? root.get('metadata', 'nextStart').number : null,
  };
}

export function readNotifications(wire: Wire, start: number): Promise<NotificationsPage> {
  const strategy = (decorationId: string): Strategy<NotificationsPage> => ({
    name: decorationId,
    request: {
      path: 'voyagerIdentityDashNotificationCards',
      query: {
        decorationId,
        q: decorationId.includes('Injections') ? 'filterVanityName' : 'notifications',
        start,
        count: COUNT,
      },
    },
    parse: parseNotifications,
  });
  return wire.firstOf('notifications', wire.ids.notifications.map(strategy));
}
