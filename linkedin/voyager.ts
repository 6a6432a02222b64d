import type { buildConnector } from 'undici';
import { SECOND } from '../core/time.js';
import { type Ids, loadIds } from './ids.js';
import type { LinkedIn, LinkedInProvider, Session } from './provider.js';
import { readCompany, searchCompanies } from './resources/company.js';
import { readConnections } from './resources/connections.js';
import { comment, follow, publish, react } from './resources/engagement.js';
import { invite, readInvitations, settleInvitation } from './resources/invitations.js';
import { readPosting, searchJobs } from './resources/jobs.js';
import { readMe } from './resources/me.js';
import {
  readMessagesUpTo,
  readNewestMessages,
  readSeenReceipts,
  readThreadChanges,
  readThreadsPage,
  readThreadsWith,
} from './resources/messaging.js';
import { markRead, sendMessage } from './resources/messaging-writes.js';
import { readNotifications } from './resources/notifications.js';
import { readCompanyPosts, readMemberPosts, readPostAuthor } from './resources/posts.js';
import { readAlsoViewed, readProfile } from './resources/profile.js';
import { searchSalesLeads } from './resources/sales.js';
import { findPlace, searchPeople } from './resources/search.js';
import { StrategyRunner, type Wire } from './strategies.js';
import { tryEveryStrategy } from './trials.js';
import { Http } from './wire/http.js';
import { createHttpTransport } from './wire/transport.js';

export interface VoyagerOptions {
  /** Connects to proxies, which tenants choose. The origin is the operator's choice and is not guarded. */
  connectGuarded: buildConnector.connector;
  ids?: Ids;
  retryDelaysMs?: number[];
  requestTimeoutMs?: number;
  onFallback?(operation: string, strategy: string): void;
}

function clientOn(wire: Wire): LinkedIn {
  return {
    tryingEveryWay: (gapMs, report) =>
      clientOn({ ...wire, firstOf: tryEveryStrategy(wire.http, gapMs, report) }),
    me: readMe.bind(null, wire),
    profile: readProfile.bind(null, wire),
    alsoViewed: readAlsoViewed.bind(null, wire),
    searchPeople: searchPeople.bind(null, wire),
    findPlace: findPlace.bind(null, wire),
    connections: readConnections.bind(null, wire),
    memberPosts: readMemberPosts.bind(null, wire),
    postAuthor: readPostAuthor.bind(null, wire),
    company: readCompany.bind(null, wire),
    companyPosts: readCompanyPosts.bind(null, wire),
    searchCompanies: searchCompanies.bind(null, wire),
    searchJobs: searchJobs.bind(null, wire),
    posting: readPosting.bind(null, wire),
    searchSalesLeads: searchSalesLeads.bind(null, wire),
    threadChanges: readThreadChanges.bind(null, wire),
    threadsPage: readThreadsPage.bind(null, wire),
    threadsWith: readThreadsWith.bind(null, wire),
    newestMessages: readNewestMessages.bind(null, wire),
    messagesUpTo: readMessagesUpTo.bind(null, wire),
    seenReceipts: readSeenReceipts.bind(null, wire),
    invitations: readInvitations.bind(null, wire),
    notifications: readNotifications.bind(null, wire),
    sendMessage: sendMessage.bind(null, wire),
    markRead: markRead.bind(null, wire),
    invite: invite.bind(null, wire),
    settleInvitation: settleInvitation.bind(null, wire),
    follow: follow.bind(null, wire),
    react: react.bind(null, wire),
    comment: comment.bind(null, wire),
    publish: publish.bind(null, wire),
  };
}

/** LinkedIn through Voyager, the API of its own web app. */
export function createVoyager(options: VoyagerOptions): LinkedInProvider {
  const {
    connectGuarded,
    ids = loadIds(),
    retryDelaysMs = [2 * SECOND, 4 * SECOND],
    requestTimeoutMs = 15 * SECOND,
  } = options;
  const transport = createHttpTransport({ connectGuarded, timeoutMs: requestTimeoutMs });
  // What the sandbox has retired says nothing about LinkedIn.
  const runners = new Map<string, StrategyRunner>();
  return {
    forSession(session: Session): LinkedIn {
      const runner =
        runners.get(session.origin) ?? new StrategyRunner(options.onFallback ?? ((): void => {}));
      runners.set(session.origin, runner);
      const http = new Http(transport, session, retryDelaysMs);
      const wire: Wire = {
        http,
        ids,
        ownerId: session.memberId ?? '',
        firstOf: (operation, strategies) => runner.firstOf(http, operation, strategies),
      };
      return clientOn(wire);
    },
    close: transport.close,
  };
}
