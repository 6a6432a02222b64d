import { z } from 'zod';
import { ConfigError } from '../errors.js';

const decorations = (name: string, ...versions: number[]): string[] =>
  versions.map((version) => `com.linkedin.voyager.dash.deco.${name}-${version}`);
const queries = (name: string, ...hashes: string[]): string[] => hashes.map((hash) => `${name}.${hash}`);

/** Every id that LinkedIn may retire, each list in the order in which it is tried. */
const DEFAULT_IDS = {
  profileFull: decorations('identity.profile.FullProfileWithEntities', 91, 109),
  profileBasic: decorations('identity.profile.FullProfile', 76),
  profileDegree: [
    ...decorations('identity.profile.WebTopCardCore', 19),
    ...decorations('identity.profile.TopCardSupplementary', 120),
  ],
  profileFollowers: decorations('identity.profile.TopCardComplete', 138),
  profileComponents: queries(
    'voyagerIdentityDashProfileComponents',
    '86824295e1093fb0f5acdd8d57213aaa',
    'c5d4db426a0f8247b8ab7bc1d660775a',
  ),
  contactInfo: queries('voyagerIdentityDashProfiles', 'c7452e58fa37646d09dae4920fc5b4b9'),
  alsoViewedComponent: ['com.linkedin.sdui.generated.profile.dsl.impl.browsemapRecommendedEntitySection'],
  alsoViewed: queries(
    'voyagerIdentityDashProfileComponents',
    '7f5e16224b53da3d4b722ed8f8f5fbf8',
    '0aa4fe1d7819f1b21efc5be88cc3735d',
  ),
  peopleSearch: queries(
    'voyagerSearchDashClusters',
    'b0928897b71bd00a5a7291755dcd64f0',
    '9a78a658089851e133c5b7bb2b4baee5',
  ),
  typeahead: decorations('search.typeahead.ReusableTypeaheadCollection', 27),
  // It serves companies, schools and industries too, and keeps the name under which operators have set it.
  places: queries(
    'voyagerSearchDashReusableTypeahead',
    'f4b5dab74a7f77bb04289c36f40c7338',
    '57a4fa1dd92d3266ed968fdbab2d7bf5',
    '35c83322e303eeb7ced9eb48e83a165c',
  ),
  connections: decorations('web.mynetwork.ConnectionListWithProfile', 16),
  conversationsNewest: queries(
    'messengerConversations',
    '05bbed349f58585b3270fc478e2fc81c',
    '0d5e6781bbee71c3e51c8843c6519f48',
  ),
  conversationChanges: queries('messengerConversations', '74c17e85611b60b7ba2700481151a316'),
  conversationPages: queries(
    'messengerConversations',
    '9501074288a12f3ae9e3c7ea243bccbf',
    'cee0648f17e09c88a360194008a806c5',
  ),
  conversationPagesOfApp: queries(
    'voyagerMessagingDashMessengerConversations',
    '7dc50d3efc3953190125aca9c05f0af6',
  ),
  conversationsWith: queries(
    'messengerConversations',
    '9c3ab648b616451570c715e4a184465e',
    '44030325d8f59d8cebbb804f16d6b0a3',
    '395d9022591a61de801254af1334a059',
  ),
  messagesNewest: queries(
    'messengerMessages',
    'b88ffdf26effae7a346a4df9ee0e764c',
    '5846eeb71c981f11e0134cb6626cc314',
  ),
  messagesBefore: queries(
    'messengerMessages',
    'd8ea76885a52fd5dc5c317078ab7c977',
    '4088d03bc70c91c3fa68965cb42336de',
  ),
  seenReceipts: queries('messengerSeenReceipts', 'dc29d9bcecad524b9dd264acbbde3b5c'),
  invite: decorations('relationships.InvitationCreationResultWithInvitee', 2),
  sentInvitations: queries('voyagerRelationshipsDashSentInvitationViews', '6c862840bc95d23d4c97c3844cde9981'),
  receivedInvitations: queries('voyagerRelationshipsDashInvitationViews', '48949225027e0a85d063176777f08e7f'),
  notifications: [
    ...decorations('identity.notifications.CardsCollectionWithInjectionsNoPills', 25, 24),
    ...decorations('identity.notifications.CardsCollection', 80),
  ],
  memberPosts: queries('voyagerFeedDashProfileUpdates', '20c70fe0314184158516a7ec004c0408'),
  postReactions: queries(
    'voyagerSocialDashReactions',
    '759f60600a6108d4110bc8b8f6ecd507',
    '41ebf31a9f4c4a84e35a49d5abc9010b',
  ),
  postComments: queries('voyagerSocialDashComments', 'afec6d88d7810d45548797a8dac4fb87'),
  postCommentsByTime: queries('voyagerSocialDashComments', '8cb29aedde780600a7ad17fc7ebb8277'),
  company: ['com.linkedin.voyager.deco.organization.web.WebFullCompanyMain-12'],
  companyPosts: queries('voyagerFeedDashOrganizationalPageUpdates', '827e11d165078dd7a5afaf1cba734121'),
  jobSearch: decorations('jobs.search.JobSearchCardsCollection', 221, 220),
  jobPosting: ['com.linkedin.voyager.deco.jobs.web.shared.WebFullJobPosting-65'],
  jobPostingQuery: queries('voyagerJobsDashJobPostings', '891aed7916d7453a37e4bbf5f1f60de4'),
  salesSearch: ['com.linkedin.sales.deco.desktop.searchv2.LeadSearchResult-14'],
  react: queries('voyagerSocialDashReactions', 'b731222600772fd42464c0fe19bd722b'),
  comment: decorations('social.NormComment', 43),
  post: queries('voyagerContentcreationDashShares', '80089eb2e82a2dfa23cb621fb09eb7bf'),
};

export type Ids = typeof DEFAULT_IDS;

export const idSchema = z.string().regex(/^[\w.-]{1,200}$/);

const NAMES = Object.keys(DEFAULT_IDS) as (keyof Ids)[];
const overridesSchema = z.partialRecord(z.enum(NAMES), z.array(idSchema).max(10));

/** The table with an operator's overrides, which are JSON such as `{"peopleSearch": ["name.hash"]}`. */
export function loadIds(overrides = '{}'): Ids {
  try {
    return { ...DEFAULT_IDS, ...overridesSchema.parse(JSON.parse(overrides)) };
  } catch {
    throw new ConfigError(
      `ANDANTE_LINKEDIN_IDS must be a JSON object of lists of ids, under any of these names: ${NAMES.join(', ')}.`,
    );
  }
}
