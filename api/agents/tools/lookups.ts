import type { Tool } from './tool.js';

export const LOOKUP_TOOLS: Tool[] = [
  {
    name: 'search_people',
    operations: ['GET /search/people'],
    effect: 'reads',
    reachesLinkedIn: true,
    description: 'Search LinkedIn for people now. Uses one search page of the daily cap.',
  },
  {
    name: 'read_profile',
    operations: ['GET /profile/:id'],
    effect: 'reads',
    reachesLinkedIn: true,
    description: 'Read one profile from LinkedIn now. Uses one profile read of the daily cap.',
  },
  {
    name: 'read_posts',
    operations: ['GET /profile/:id/posts'],
    effect: 'reads',
    reachesLinkedIn: true,
    description: "Read a person's latest posts from LinkedIn now. Uses one profile read of the daily cap.",
  },
];
