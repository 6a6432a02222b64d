import type { buildConnector } from 'undici';
import { type Ids, loadIds } from '../core/operations/ids.js';
import { withLearnt } from '../core/operations/learnt-ids.js';
import { Logbook } from '../core/operations/logbook.js';
import { SECOND } from '../core/time.js';
import type { LinkedIn, LinkedInProvider, Session } from './provider.js';
import { readAlsoViewed } from './resources/also-viewed.js';
import { readCompany, searchCompanies } from './resources/company.js';
import { readComposeOptions } from './resources/compose.js';
import { readConnections } from './resources/connections.js';
import { comment, follow, publish, react } from './resources/engagement.js';
import { readInvitations, sendInvitation, settleInvitation } from './resources/invitations.js';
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
import { readProfile } from './resources/profile.js';
import { readComments, readPostThread, readReactions } from './resources/responders.js';
import { readSaved, searchSalesLeads } from './resources/sales.js';
import { searchPeople } from './resources/search.js';
import { typeahead } from './resources/typeahead.js';
import { uploadFile } from './resources/uploads.js';
import { StrategyRunner } from './runner.js';
import type { Wire } from './strategies.js';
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

function clientOn(wire: Wire, logbook: Logbook): LinkedIn {
  return {
    tryingEveryWay: (gapMs, report) =>
      clientOn({ ...wire, firstOf: tryEveryStrategy({ http: wire.http, logbook }, gapMs, report) }, logbook),
    waitBeforeRetry: () => wire.http.waitBeforeRetry(),
    me: readMe.bind(null, wire),
    profile: readProfile.bind(null, wire),
    alsoViewed: readAlsoViewed.bind(null, wire),
    searchPeople: searchPeople.bind(null, wire),
    typeahead: typeahead.bind(null, wire),
    connections: readConnections.bind(null, wire),
    memberPosts: readMemberPosts.bind(null, wire),
    postAuthor: readPostAuthor.bind(null, wire),
    reactions: readReactions.bind(null, wire),
    comments: readComments.bind(null, wire),
    postThread: readPostThread.bind(null, wire),
    company: readCompany.bind(null, wire),
    companyPosts: readCompanyPosts.bind(null, wire),
    searchCompanies: searchCompanies.bind(null, wire),
    searchJobs: searchJobs.bind(null, wire),
    posting: readPosting.bind(null, wire),
    searchSalesLeads: searchSalesLeads.bind(null, wire),
    savedInSales: readSaved.bind(null, wire),
    threadChanges: readThreadChanges.bind(null, wire),
    threadsPage: readThreadsPage.bind(null, wire),
    threadsWith: readThreadsWith.bind(null, wire),
    composeOptions: readComposeOptions.bind(null, wire),
    newestMessages: readNewestMessages.bind(null, wire),
    messagesUpTo: readMessagesUpTo.bind(null, wire),
    seenReceipts: readSeenReceipts.bind(null, wire),
    invitations: readInvitations.bind(null, wire),
    notifications: readNotifications.bind(null, wire),
    uploadFile: uploadFile.bind(null, wire),
    sendMessage: sendMessage.bind(null, wire),
    markRead: markRead.bind(null, wire),
    sendInvitation: sendInvitation.bind(null, wire),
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
      const { logbook = new Logbook(), learntIds = [] } = session;
      const wire: Wire = {
        http,
        ids: learntIds.length > 0 ? withLearnt(ids, learntIds) : ids,
        ownerId: session.memberId ?? '',
        firstOf: (operation, strategies, about) =>
          runner.firstOf({ http, logbook, operation }, strategies, about),
      };
      return clientOn(wire, logbook);
    },
    close: transport.close,
  };
}
