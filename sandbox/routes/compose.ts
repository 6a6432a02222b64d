import { type Asked, type Route, visibleSubject } from '../http/route.js';
import { inMailCost } from '../world/deeds.js';
import { profileUrn } from './entities.js';

const memberIn = ({ path }: Asked): string | undefined =>
  /^voyagerMessagingDashComposeOptions\/urn%3Ali%3Afsd_composeOption%3A%28([\w-]+)%2C\w+%2C\w+%29$/.exec(
    path,
  )?.[1];

/** What the Message button on a profile would do. */
export const composeRoute: Route = {
  operation: 'compose_options',
  matches: (asked) => memberIn(asked) !== undefined,
  about: memberIn,
  answer(visit) {
    const { state, viewer } = visit;
    const member = visibleSubject(visit);
    const thread = state.activityOf(viewer).mailbox.threadWith(member.index);
    const isConnection = state.world.degree(viewer, member) === 1;
    const cost = thread || isConnection ? undefined : inMailCost(state, viewer, member);
    return {
      composeOptionType: thread
        ? 'REPLY'
        : isConnection
          ? 'CONNECTION_MESSAGE'
          : cost
            ? 'PREMIUM_INMAIL'
            : 'UPSELL',
      composeNavigationContext: {
        recipientUrns: [profileUrn(member)],
        paidInMail: cost === 'paid',
        existingConversationUrn: thread && `urn:li:fsd_conversation:${thread.id}`,
      },
    };
  },
};
