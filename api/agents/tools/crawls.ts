import { z } from 'zod';
import type { Tool } from './tool.js';

const anyText = z.string().optional();

export const CRAWL_TOOLS: Tool[] = [
  {
    name: 'preview_crawl',
    operations: ['POST /campaigns/preview'],
    fixed: { type: 'crawl' },
    without: [
      'name',
      'pace',
      'maxFrontier',
      'match',
      'chosen',
      'draft',
      'listId',
      'limit',
      'cursor',
      'order',
      'q',
    ],
    effect: 'reads',
    description:
      "Show when a crawl would end, given the account's pace and its other work. Nothing is read from LinkedIn.",
  },
  {
    name: 'start_crawl',
    operations: ['POST /campaigns'],
    fixed: { type: 'crawl' },
    without: ['pace', 'maxFrontier', 'key'],
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Start finding people from seed profiles or a search. It sends nothing, and reads about 80 profiles a day. Follow it with get_job, and read it with get_crawl_results.',
  },
  {
    name: 'get_crawl_results',
    operations: ['GET /campaigns/:id/people'],
    effect: 'reads',
    description: 'List the people that a crawl has found. Set lead to "true" for only its leads.',
  },
  {
    name: 'find_stored_people',
    operations: ['GET /people'],
    without: ['hasProfile', 'tag', 'outcome'],
    abridged: {
      q: anyText,
      skill: anyText,
      title: anyText,
      company: anyText,
      school: anyText,
      location: anyText,
    },
    effect: 'reads',
    description: 'Search the people who are already stored. This makes no request to LinkedIn.',
  },
];
