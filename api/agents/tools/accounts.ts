import type { Tool } from './tool.js';

export const ACCOUNT_TOOLS: Tool[] = [
  {
    name: 'list_accounts',
    operations: ['GET /accounts'],
    effect: 'reads',
    description:
      'List the LinkedIn accounts, with their session state and pace. If there are several, pass a userId to other tools.',
  },
  {
    name: 'get_usage',
    operations: ['GET /usage'],
    effect: 'reads',
    description: "Show how much of an account's daily caps is left today.",
  },
  {
    name: 'get_attention',
    operations: ['GET /attention'],
    effect: 'reads',
    description:
      "List what is stuck or needs a person, such as LinkedIn's limits and campaigns that have run out of leads.",
  },
  {
    name: 'get_digest',
    operations: ['GET /digest/preview'],
    effect: 'reads',
    description:
      "Show yesterday's results, waiting replies, changes that schedules found, and what is stuck.",
  },
  {
    name: 'set_digest',
    operations: ['PATCH /digest'],
    without: ['version'],
    effect: 'notes',
    description: 'Set when webhooks get the daily digest. Without arguments, show the setting.',
  },
];
