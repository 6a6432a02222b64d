import { collection, Entity } from '../http/render.js';
import { BadRequest } from '../http/restli.js';
import { Refusal, type Route, type Visit, visibleSubject } from '../http/route.js';
import { logWrite } from '../world/deeds.js';
import { displayName, profileEntity } from './entities.js';

function postAt({ asked }: Visit, path: string): string {
  const urn = asked.needs(path);
  if (!/^urn:li:(activity|ugcPost):\d+$/.test(urn)) throw new BadRequest('Not a post');
  return urn;
}

function like(visit: Visit, within: string): void {
  logWrite(visit.state, visit.viewer, { kind: 'like', to: postAt(visit, `${within}threadUrn`), text: null });
}

export const socialRoutes: Route[] = [
  {
    operation: 'like',
    method: 'POST',
    matches: (asked) => asked.path === 'voyagerSocialDashReactions',
    answer(visit) {
      like(visit, '');
      throw new Refusal({ status: 201, body: '' });
    },
  },
  {
    operation: 'like',
    method: 'POST',
    matches: (asked) => asked.isQuery('voyagerSocialDashReactions', 'b731222600772fd42464c0fe19bd722b'),
    answer(visit) {
      like(visit, 'body.variables.');
      return { data: { createSocialDashReactions: {} } };
    },
  },
  {
    operation: 'comment',
    method: 'POST',
    matches: (asked) => asked.path === 'voyagerSocialDashNormComments',
    answer(visit) {
      const to = postAt(visit, 'body.threadUrn');
      logWrite(visit.state, visit.viewer, {
        kind: 'comment',
        to,
        text: visit.asked.needs('body.commentary.text'),
      });
      return { entityUrn: `urn:li:fsd_normComment:urn:li:fsd_comment:(${visit.state.now()},${to})` };
    },
  },
  {
    operation: 'post',
    method: 'POST',
    matches: (asked) => asked.isQuery('voyagerContentcreationDashShares', '80089eb2e82a2dfa23cb621fb09eb7bf'),
    answer({ asked, state, viewer }) {
      if (
        !['ANYONE', 'CONNECTIONS_ONLY'].includes(
          asked.needs('body.variables.post.visibilityDataUnion.visibilityType'),
        )
      )
        return { errors: [{ message: 'Bad visibility' }] };
      logWrite(state, viewer, {
        kind: 'post',
        to: null,
        text: asked.needs('body.variables.post.commentary.text'),
      });
      return { data: { createContentcreationDashShares: { resourceKey: `urn:li:share:${state.now()}` } } };
    },
  },
  {
    operation: 'follow',
    method: 'POST',
    matches: (asked) => asked.path.startsWith('feed/dash/followingStates/urn:li:fsd_followingState:'),
    about: (asked) => asked.path.split(':').at(-1),
    answer(visit) {
      logWrite(visit.state, visit.viewer, { kind: 'follow', to: visibleSubject(visit).memberId, text: null });
      throw new Refusal({ status: 200, body: '' });
    },
  },
  {
    operation: 'notifications',
    matches: (asked) => asked.path === 'voyagerIdentityDashNotificationCards',
    answer({ asked, state, viewer }) {
      const { start, count } = asked.page();
      const newestFirst = [...state.activityOf(viewer).cards.values()].sort(
        (first, second) => second.at - first.at,
      );
      // As on LinkedIn, the next page does not begin at start + count.
      const from = Math.max(0, start - 1);
      const cards = newestFirst.slice(from, from + count).map(({ type, subject, member, at }) => {
        const actor = state.world.at(member);
        return new Entity(
          'com.linkedin.voyager.dash.identity.notifications.Card',
          `urn:li:fsd_notificationCard:(${type},${subject})`,
          {
            publishedAt: at,
            read: false,
            headline: { text: `${displayName(actor)} responded to you` },
            headerImage: { attributes: [{ detailData: { profilePicture: profileEntity(actor) } }] },
            cardAction: { actionTarget: `/feed/update/${encodeURIComponent(subject)}` },
          },
        );
      });
      return { ...collection(cards, { start, count }), metadata: { nextStart: from + count + 1 } };
    },
  },
];
