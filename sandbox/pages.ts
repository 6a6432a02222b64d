import { shiftId } from './retirement.js';
import { COMPONENT_PATH, SIDEBAR } from './routes/also-viewed.js';
import type { State } from './state.js';
import { EMPLOYERS } from './world/companies.js';
import type { Member } from './world/people.js';
import { inventPosts } from './world/posts.js';

export interface PageRequest {
  method: 'GET' | 'POST';
  path: string;
  body?: string;
}

const escaped = (urn: string): string =>
  encodeURIComponent(urn).replaceAll('(', '%28').replaceAll(')', '%29');

/** The requests that LinkedIn's pages make while a member browses, with the ids of the day. */
export function browse(state: State, viewer: Member): PageRequest[] {
  const { retirement, mailbox } = state.activityOf(viewer);
  const today = (id: string): string => shiftId(id, retirement.generation);
  const get = (path: string): PageRequest => ({
    method: 'GET',
    path: path.startsWith('/') ? path : `/voyager/api/${path}`,
  });
  const query = (id: string, variables: string): PageRequest =>
    get(
      `${id.startsWith('messenger') ? 'voyagerMessagingGraphQL/' : ''}graphql?variables=(${variables})&queryId=${today(id)}`,
    );
  const rest = (path: string, id: string): PageRequest =>
    get(`${path}&decorationId=${today(id.startsWith('com.') ? id : `com.linkedin.voyager.dash.deco.${id}`)}`);

  const me = escaped(`urn:li:fsd_profile:${viewer.memberId}`);
  const thread = escaped(
    `urn:li:msg_conversation:(urn:li:fsd_profile:${viewer.memberId},${mailbox.newestFirst()[0]?.id ?? '2-MA=='})`,
  );
  const [company = viewer.company] = EMPLOYERS;
  const post = `urn:li:activity:${inventPosts(state.world.seed, company.id, 12)[0]?.id ?? 1}`;
  const category = '(predicateUnions:List((conversationCategoryPredicate:(category:PRIMARY_INBOX))))';
  const people = 'flagshipSearchIntent:SEARCH_SRP,queryParameters:List((key:resultType,value:List(PEOPLE)))';
  return [
    get('me'),
    ...['FullProfileWithEntities-109', 'WebTopCardCore-19', 'TopCardComplete-138'].map((name) =>
      rest(
        `identity/dash/profiles?q=memberIdentity&memberIdentity=${viewer.memberId}`,
        `identity.profile.${name}`,
      ),
    ),
    query(
      'voyagerIdentityDashProfileComponents.86824295e1093fb0f5acdd8d57213aaa',
      `profileUrn:${me},sectionType:skills,locale:en_US`,
    ),
    query(
      'voyagerIdentityDashProfiles.c7452e58fa37646d09dae4920fc5b4b9',
      `memberIdentity:${viewer.memberId}`,
    ),
    {
      method: 'POST',
      path: `${COMPONENT_PATH}?componentId=${today(SIDEBAR)}&sduiid=${today(SIDEBAR)}`,
      body: JSON.stringify({ clientArguments: { payload: { vanityName: viewer.publicId } } }),
    },
    query(
      'voyagerFeedDashProfileUpdates.20c70fe0314184158516a7ec004c0408',
      `count:10,start:0,profileUrn:${me}`,
    ),
    query(
      'voyagerSocialDashReactions.759f60600a6108d4110bc8b8f6ecd507',
      `threadUrn:${escaped(post)},count:10,start:0`,
    ),
    query(
      'voyagerSocialDashComments.afec6d88d7810d45548797a8dac4fb87',
      `count:10,numReplies:1,socialDetailUrn:${escaped(`urn:li:fsd_socialDetail:(${post},${post},urn:li:highlightedReply:-)`)},sortOrder:RELEVANCE,start:0`,
    ),
    query(
      'voyagerSearchDashClusters.b0928897b71bd00a5a7291755dcd64f0',
      `start:0,query:(keywords:planner,${people})`,
    ),
    query(
      'voyagerSearchDashReusableTypeahead.f4b5dab74a7f77bb04289c36f40c7338',
      'keywords:Porto,query:(),type:GEO',
    ),
    rest(
      'relationships/dash/connections?q=search&sortType=RECENTLY_ADDED',
      'web.mynetwork.ConnectionListWithProfile-16',
    ),
    rest(
      `organization/companies?q=universalName&universalName=${company.slug}`,
      'com.linkedin.voyager.deco.organization.web.WebFullCompanyMain-12',
    ),
    query(
      'voyagerFeedDashOrganizationalPageUpdates.827e11d165078dd7a5afaf1cba734121',
      `count:10,start:0,organizationalPageUrn:${escaped(`urn:li:fsd_organizationalPage:${company.id}`)}`,
    ),
    rest(
      'voyagerJobsDashJobCards?q=jobSearch&query=(keywords:planner)',
      'jobs.search.JobSearchCardsCollection-221',
    ),
    query(
      'voyagerJobsDashJobPostings.891aed7916d7453a37e4bbf5f1f60de4',
      `jobPostingUrn:${escaped(`urn:li:fsd_jobPosting:${company.id}100`)}`,
    ),
    rest(
      '/sales-api/salesApiLeadSearch?q=searchQuery&query=(keywords:planner)',
      'com.linkedin.sales.deco.desktop.searchv2.LeadSearchResult-14',
    ),
    query('messengerConversations.05bbed349f58585b3270fc478e2fc81c', `mailboxUrn:${me}`),
    query('messengerConversations.74c17e85611b60b7ba2700481151a316', `mailboxUrn:${me},syncToken:v0`),
    query(
      'messengerConversations.9501074288a12f3ae9e3c7ea243bccbf',
      `query:${category},count:20,mailboxUrn:${me}`,
    ),
    query(
      'messengerConversations.9c3ab648b616451570c715e4a184465e',
      `mailboxUrn:${me},recipients:List(${me})`,
    ),
    query('messengerMessages.b88ffdf26effae7a346a4df9ee0e764c', `conversationUrn:${thread}`),
    query(
      'messengerMessages.d8ea76885a52fd5dc5c317078ab7c977',
      `deliveredAt:${state.now()},conversationUrn:${thread},countBefore:20,countAfter:0`,
    ),
    query('messengerSeenReceipts.dc29d9bcecad524b9dd264acbbde3b5c', `conversationUrn:${thread}`),
    query(
      'voyagerRelationshipsDashSentInvitationViews.6c862840bc95d23d4c97c3844cde9981',
      'start:0,count:10,invitationType:CONNECTION',
    ),
    query(
      'voyagerRelationshipsDashInvitationViews.48949225027e0a85d063176777f08e7f',
      'start:0,count:10,includeInsights:true',
    ),
    rest(
      'voyagerIdentityDashNotificationCards?q=filterVanityName&count=10',
      'identity.notifications.CardsCollectionWithInjectionsNoPills-25',
    ),
  ];
}

/** A browser's log of that browsing. Like a real one it has cookies, bodies and a write in it. */
export function harOf(state: State, viewer: Member, cookies: string): object {
  const like =
    '/voyager/api/graphql?action=execute&variables=(threadUrn:post,count:1)&queryId=voyagerSocialDashReactions.';
  const requests: PageRequest[] = [
    ...browse(state, viewer),
    { method: 'POST', path: like + 'a'.repeat(32), body: '{}' },
  ];
  const entries = requests.map(({ method, path, body }) => ({
    request: {
      method,
      url: `https://www.linkedin.com${path}`,
      headers: [{ name: 'cookie', value: cookies }],
      postData: body && { mimeType: 'application/json', text: body },
    },
    response: {
      status: 200,
      content: { mimeType: 'application/json', text: JSON.stringify({ headline: viewer.headline }) },
    },
  }));
  return { log: { version: '1.2', creator: { name: 'sandbox', version: '1' }, entries } };
}
