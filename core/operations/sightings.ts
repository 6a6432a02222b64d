import type { Ids } from './ids.js';
import type { Operation } from './operations.js';

/** A request of one of LinkedIn's own pages, as far as it tells which query it is. */
interface Seen {
  path: string;
  parameters: URLSearchParams;
  /** The names of a GraphQL query's own variables. */
  variables: string[];
}

interface Learnable {
  /** The reads whose responses show whether such an id is good. */
  operations: Operation[];
  /** The id, if the request is of this kind. */
  idIn(seen: Seen): string | null | false;
}

const PAGING = ['start', 'count', 'paginationToken', 'locale'];

/** One name stands for several queries, which only their variables tell apart. */
function query(
  name: string,
  needs: string[],
  { only, holds = /^/ }: { only?: string[]; holds?: RegExp } = {},
): Learnable['idIn'] {
  return ({ path, parameters, variables }) =>
    path.endsWith('/graphql') &&
    new RegExp(`^${name}\\.[\\da-f]{32}$`).test(parameters.get('queryId') ?? '') &&
    needs.every((variable) => variables.includes(variable)) &&
    (!only || variables.every((variable) => [...needs, ...only, ...PAGING].includes(variable))) &&
    holds.test(parameters.get('variables') ?? '') &&
    parameters.get('queryId');
}

function decoration(route: RegExp, family = /^/): Learnable['idIn'] {
  return ({ path, parameters }) => {
    const id = parameters.get('decorationId') ?? '';
    return route.test(path) && /^com\.linkedin\.[\w.]{1,150}-\d{1,6}$/.test(id) && family.test(id) && id;
  };
}

const ofProfile = (family: RegExp): Learnable['idIn'] =>
  decoration(/\/identity\/dash\/profiles(\/|$)/, family);
const ofComponents = (holds: RegExp): Learnable['idIn'] =>
  query('voyagerIdentityDashProfileComponents', ['profileUrn', 'sectionType'], { holds });
const ofConversations = (needs: string[], only?: string[]): Learnable['idIn'] =>
  query('messengerConversations', ['mailboxUrn', ...needs], { only });
const PAGES_BACK = ['nextCursor', 'lastUpdatedBefore'];

/** The one read that is a POST. */
const COMPONENT = '/flagship-web/rsc-action/actions/component';

export function sidebarComponentIn({ path, parameters }: Omit<Seen, 'variables'>): string | null | false {
  const id = parameters.get('componentId') ?? '';
  return path === COMPONENT && /^com\.linkedin\.sdui\.[\w.]{0,80}browsemap\w{0,80}$/i.test(id) && id;
}

const read = (operations: Operation | Operation[], idIn: Learnable['idIn']): Learnable => ({
  operations: [operations].flat(),
  idIn,
});

/** The lists of the id table that can be learned. None of a write is among them, since a write cannot be tried harmlessly. */
export const LEARNABLE = {
  profileFull: read('profile', ofProfile(/\.FullProfileWithEntities-/)),
  profileBasic: read('profile', ofProfile(/\.FullProfile-/)),
  profileDegree: read('degree', ofProfile(/\.(WebTopCardCore|TopCardSupplementary)-/)),
  profileFollowers: read('followers', ofProfile(/\.TopCardComplete-/)),
  profileComponents: read(['positions', 'endorsements'], ofComponents(/sectionType:(?!browsemap)/)),
  contactInfo: read('contact', query('voyagerIdentityDashProfiles', ['memberIdentity'])),
  alsoViewedComponent: read('also_viewed', sidebarComponentIn),
  alsoViewed: read('also_viewed', ofComponents(/sectionType:browsemap/)),
  peopleSearch: read(
    ['people_search', 'company_search'],
    query('voyagerSearchDashClusters', ['query'], { holds: /flagshipSearchIntent:SEARCH_SRP\b/ }),
  ),
  typeahead: read('typeahead', decoration(/\/voyagerSearchDashReusableTypeahead$/)),
  places: read('typeahead', query('voyagerSearchDashReusableTypeahead', ['keywords', 'type'])),
  connections: read('connections', decoration(/\/relationships\/dash\/connections$/)),
  conversationsNewest: read('inbox_changes', ofConversations([], [])),
  conversationChanges: read('inbox_changes', ofConversations(['syncToken'], [])),
  conversationPages: read(['conversations', 'inbox_changes'], ofConversations(['query'], PAGES_BACK)),
  conversationPagesOfApp: read(
    ['conversations', 'inbox_changes'],
    query('voyagerMessagingDashMessengerConversations', ['mailboxUrn', 'category'], { only: PAGES_BACK }),
  ),
  conversationsWith: read('thread_lookup', ofConversations(['recipients'])),
  messagesNewest: read('messages', query('messengerMessages', ['conversationUrn'], { only: ['syncToken'] })),
  messagesBefore: read(
    ['older_messages', 'messages'],
    query('messengerMessages', ['conversationUrn', 'deliveredAt']),
  ),
  seenReceipts: read('seen_receipts', query('messengerSeenReceipts', ['conversationUrn'])),
  sentInvitations: read(
    'sent_invitations',
    query('voyagerRelationshipsDashSentInvitationViews', ['invitationType']),
  ),
  receivedInvitations: read(
    'received_invitations',
    query('voyagerRelationshipsDashInvitationViews', ['count']),
  ),
  notifications: read('notifications', decoration(/\/voyagerIdentityDashNotificationCards$/)),
  memberPosts: read('member_posts', query('voyagerFeedDashProfileUpdates', ['profileUrn'])),
  postReactions: read('post_reactions', query('voyagerSocialDashReactions', ['threadUrn'], { only: [] })),
  postCommentsByTime: read(
    'post_comments',
    query('voyagerSocialDashComments', ['socialDetailUrn', 'origins']),
  ),
  postComments: read('post_comments', query('voyagerSocialDashComments', ['socialDetailUrn'])),
  company: read('company', decoration(/\/organization\/companies(\/\d+)?$/, /FullCompany/)),
  companyPosts: read(
    'company_posts',
    query('voyagerFeedDashOrganizationalPageUpdates', ['organizationalPageUrn']),
  ),
  jobSearch: read('job_search', decoration(/\/voyagerJobsDashJobCards$/, /JobSearchCards/)),
  jobPosting: read('job_posting', decoration(/\/jobs\/jobPostings\/\d+$/, /FullJobPosting/)),
  jobPostingQuery: read('job_posting', query('voyagerJobsDashJobPostings', ['jobPostingUrn'])),
  salesSearch: read('sales_search', decoration(/\/salesApiLeadSearch$/)),
} satisfies { [Name in keyof Ids]?: Learnable };

export type LearnableName = keyof typeof LEARNABLE;
export const LEARNABLE_NAMES = Object.keys(LEARNABLE) as LearnableName[];

/** An id, with the name of its list in the id table. It is all that is kept of a request. */
export interface Sighting {
  name: LearnableName;
  id: string;
}

function variablesIn(search: string): string[] {
  const names: string[] = [];
  let depth = 0;
  const text = /[?&]variables=([^&]*)/.exec(search)?.[1] ?? '';
  for (const [, name, bracket] of text.matchAll(/(?<=[(,])(\w+):|([()])/g)) {
    if (bracket) depth += bracket === '(' ? 1 : -1;
    else if (name && depth === 1) names.push(name);
  }
  return names;
}

const LONGEST_ADDRESS = 20_000;

/** The id of a read that a page made, if Andante makes the same read. */
export function sightingIn(method: string, address: string): Sighting | undefined {
  if (address.length > LONGEST_ADDRESS || !URL.canParse(address)) return undefined;
  const { pathname: path, search, searchParams: parameters } = new URL(address);
  const isRead =
    method === 'GET'
      ? /^\/(voyager\/api|sales-api)\//.test(path) && !parameters.has('action')
      : path === COMPONENT;
  if (!isRead) return undefined;
  const seen = { path, parameters, variables: variablesIn(search) };
  for (const name of LEARNABLE_NAMES) {
    const id = LEARNABLE[name].idIn(seen);
    if (id) return { name, id };
  }
  return undefined;
}
