import { ok } from 'node:assert';
import type { Operation } from '../../core/operations/operations.js';
import { parseSidebarStream } from '../../linkedin/resources/also-viewed.js';
import { parseCompany, parseCompanySearch } from '../../linkedin/resources/company.js';
import { parseComposeOptions } from '../../linkedin/resources/compose.js';
import { parseConnections } from '../../linkedin/resources/connections.js';
import { parseInvitations } from '../../linkedin/resources/invitations.js';
import { parseJobs, parsePosting } from '../../linkedin/resources/jobs.js';
import {
  parseMessages,
  parseSeenReceipts,
  parseThreads,
} from '../../linkedin/resources/messaging-answers.js';
import { parseNotifications } from '../../linkedin/resources/notifications.js';
import { parsePostAuthor, parsePosts } from '../../linkedin/resources/posts.js';
import {
  parseAlsoViewed,
  parseEndorsedSkills,
  parseExperience,
} from '../../linkedin/resources/profile-components.js';
import {
  parseContact,
  parseProfile,
  parseSection,
  parseTopCard,
} from '../../linkedin/resources/profile-entities.js';
import { parseComments, parsePostThread, parseReactions } from '../../linkedin/resources/responders.js';
import { parseSalesLeads, parseSaved } from '../../linkedin/resources/sales.js';
import { parsePeopleSearch } from '../../linkedin/resources/search.js';
import { parseMatches } from '../../linkedin/resources/typeahead.js';
import { Node } from '../../linkedin/wire/node.js';

const PAGE = { start: 0, count: 10 };
const threads = (root: Node): unknown => parseThreads(root, '');
const messages = (root: Node): unknown => parseMessages(root, '');

const PARSERS: Record<Operation, (root: Node, body: unknown) => unknown> = {
  profile: parseProfile,
  degree: (root) => parseTopCard(root, 'degree'),
  followers: (root) => parseTopCard(root, 'followers'),
  positions: (root) => (root.has('data') ? parseExperience(root) : parseSection(root, 'positions')),
  educations: (root) => parseSection(root, 'educations'),
  skills: (root) => parseSection(root, 'skills'),
  languages: (root) => parseSection(root, 'languages'),
  contact: parseContact,
  endorsements: parseEndorsedSkills,
  also_viewed: (root, body) => (typeof body === 'string' ? parseSidebarStream(body) : parseAlsoViewed(root)),
  member_posts: parsePosts,
  post_reactions: (root) => parseReactions(root, PAGE),
  post_comments: (root) => parseComments(root, PAGE),
  post: parsePostThread,
  post_author: parsePostAuthor,
  people_search: (root, body) => parsePeopleSearch(root, body, PAGE),
  company_search: (root, body) => parseCompanySearch(root, body, PAGE),
  typeahead: parseMatches,
  connections: (root) => parseConnections(root, PAGE),
  company: parseCompany,
  company_posts: parsePosts,
  job_search: (root) => parseJobs(root, PAGE),
  job_posting: (root) => parsePosting(root, '1'),
  sales_search: (root) => parseSalesLeads(root, PAGE),
  saved_searches: (root) => parseSaved(root, PAGE),
  lead_lists: (root) => parseSaved(root, PAGE),
  inbox_changes: threads,
  conversations: threads,
  thread_lookup: threads,
  compose_options: (root) => parseComposeOptions(root),
  messages,
  older_messages: messages,
  seen_receipts: (root) => parseSeenReceipts(root, ''),
  sent_invitations: (root) => parseInvitations(root, 'out', PAGE),
  received_invitations: (root) => parseInvitations(root, 'in', PAGE),
  notifications: parseNotifications,
};

/** A response in a file from `andante doctor --report`. Whoever fixes its parser can add the right values as `expect`. */
export interface Reported {
  operation: Operation;
  strategy: string;
  shape: unknown;
  expect?: unknown;
}

function holds(read: unknown, expected: unknown): boolean {
  if (typeof expected !== 'object' || expected === null) return read === expected;
  return Object.entries(expected).every(([key, value]) =>
    holds((read as Record<string, unknown> | null)?.[key], value),
  );
}

/** Throws for as long as the response cannot be read. */
export function verifyReported({ operation, shape, expect }: Reported): void {
  const read = PARSERS[operation](Node.of(shape), shape);
  ok(expect === undefined || holds(read, expect), `It reads as ${JSON.stringify(read)}`);
}
