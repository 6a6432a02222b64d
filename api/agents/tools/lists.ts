import { z } from 'zod';
import { importQuery } from '../../lists/routes.js';
import type { Tool } from './tool.js';

export const LIST_TOOLS: Tool[] = [
  {
    name: 'create_list',
    operations: ['POST /lists'],
    without: Object.keys(importQuery.shape),
    effect: 'starts',
    description: 'Create a lead list for outreach. A crawl already has one, under its listId.',
  },
  {
    name: 'collect_leads',
    operations: {
      search: 'POST /lists/search',
      sales_navigator: 'POST /lists/sales-navigator',
      post: 'POST /lists/post',
      invitations: 'POST /lists/invitations',
      employees: 'POST /lists/employees',
      connections: 'POST /lists/connections',
    },
    without: ['pace'],
    abridged: {
      ...Object.fromEntries(['search', 'match'].map((name) => [name, z.object({}).loose().optional()])),
      ...Object.fromEntries(
        ['listId', 'name', 'url', 'post', 'author', 'company'].map((name) => [name, z.string().optional()]),
      ),
    },
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Add new people to a new list, or to listId. search takes `search` or `url`, sales_navigator `url`, post `post` or an `author` URL, employees `company`. `search` and `match` are as in start_crawl. Follow it with get_job.',
  },
  {
    name: 'list_job_changes',
    operations: ['GET /job-changes'],
    effect: 'reads',
    description: 'List who has changed jobs, newest first.',
  },
  {
    name: 'list_lists',
    operations: ['GET /lists'],
    effect: 'reads',
    description: 'List the lead lists, each with its size and the fields that templates can use.',
  },
  {
    name: 'get_list_leads',
    operations: ['GET /lists/:id/leads'],
    effect: 'reads',
    description: "List or search a lead list's rows.",
  },
  {
    name: 'preview_enrichment',
    operations: ['GET /lists/:id/enrichment'],
    effect: 'reads',
    description: 'Show how many profile reads enrich_list would use, and when it would end.',
  },
  {
    name: 'enrich_list',
    operations: ['POST /profiles/batch'],
    without: ['pace', 'profiles', 'name', 'changedListId'],
    effect: 'starts',
    reachesLinkedIn: true,
    description: 'Read the profiles of the list with this listId. Then call get_list_leads with `with`.',
  },
  {
    name: 'list_do_not_contact',
    operations: ['GET /do-not-contact'],
    effect: 'reads',
    description:
      'List or search the do-not-contact list, with the number of stored people that each entry matches.',
  },
  {
    name: 'add_do_not_contact',
    operations: ['POST /do-not-contact'],
    effect: 'stops',
    description:
      "Block all contact with people, by profile URL, or with everyone at some companies. Their leads stop. Only the owner can undo this. Each entry's `matches` is the number of stored people that it blocks.",
  },
];
