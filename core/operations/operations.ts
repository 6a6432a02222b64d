const PROFILE = "someone's profile";

/** Each read of LinkedIn that has a health of its own: what it reads, and the page that a browser opens to make it. */
export const OPERATIONS = {
  profile: { reads: 'a profile', page: PROFILE },
  degree: { reads: 'a degree', page: PROFILE },
  followers: { reads: 'followers', page: PROFILE },
  positions: { reads: 'positions', page: "a profile's Experience" },
  educations: { reads: 'educations', page: null },
  skills: { reads: 'skills', page: null },
  languages: { reads: 'languages', page: null },
  contact: { reads: 'contact', page: null },
  endorsements: { reads: 'endorsements', page: "a profile's Skills" },
  also_viewed: { reads: '"people also viewed"', page: PROFILE },
  member_posts: { reads: "a member's posts", page: "a profile's Activity" },
  post_reactions: { reads: 'who reacted to a post', page: "a post's reactions" },
  post_comments: { reads: 'who commented on a post', page: "a post's comments, and load more" },
  post: { reads: 'a post', page: null },
  post_author: { reads: "a post's author", page: null },
  people_search: { reads: 'a people search', page: 'a search for people' },
  company_search: { reads: 'a company search', page: 'a search for companies' },
  typeahead: { reads: 'the id of a name', page: "a search's Locations filter, and type in it" },
  connections: { reads: 'connections', page: null },
  company: { reads: 'a company', page: "a company's page" },
  company_posts: { reads: "a company's posts", page: "a company's Posts" },
  job_search: { reads: 'jobs', page: 'a search for jobs' },
  job_posting: { reads: 'a job posting', page: 'a job posting' },
  sales_search: { reads: 'a Sales Navigator search', page: 'a lead search in Sales Navigator' },
  saved_searches: { reads: 'saved searches', page: null },
  lead_lists: { reads: 'lead lists', page: null },
  inbox_changes: { reads: "the inbox's changes", page: 'Messaging' },
  conversations: { reads: 'conversations', page: 'Messaging, and scroll down its list' },
  thread_lookup: { reads: 'the thread with a person', page: 'a profile, and choose Message' },
  compose_options: { reads: 'how a person can be written to', page: null },
  messages: { reads: 'messages', page: 'a conversation' },
  older_messages: { reads: 'older messages', page: 'a long conversation, and scroll up' },
  seen_receipts: { reads: 'seen receipts', page: 'a conversation' },
  sent_invitations: { reads: 'sent invitations', page: null },
  received_invitations: { reads: 'received invitations', page: 'your received invitations' },
  notifications: { reads: 'notifications', page: 'Notifications' },
} satisfies Record<string, { reads: string; page: string | null }>;

export type Operation = keyof typeof OPERATIONS;
export const OPERATION_NAMES = Object.keys(OPERATIONS) as Operation[];

/** For many accounts, LinkedIn renders these pages on its servers, so the browser no longer makes the read. */
const SERVER_RENDERED_PAGES: Partial<Record<Operation, string>> = {
  contact: 'Contact info',
  connections: 'Connections',
  sent_invitations: 'Sent invitations',
};

/** Says what the owner can do about a read that has stopped working. */
export function remedyFor(operation: Operation): string {
  const { page } = OPERATIONS[operation];
  const rendered = SERVER_RENDERED_PAGES[operation];
  const report = 'file a bug report with the output of `andante doctor --report FILE`.';
  if (page)
    return `In a browser, open ${page}. Save the network log as a HAR file, and give it to \`andante learn FILE\` or the dashboard. If the read still fails, ${report}`;
  return rendered
    ? `LinkedIn's ${rendered} page no longer makes this request for many accounts, so a HAR file may not have its id. To get the read fixed, ${report}`
    : `This read has no id to learn from a HAR file. To get it fixed, ${report}`;
}
