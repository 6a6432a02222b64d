import type { Tool } from './tool.js';

export const JOB_TOOLS: Tool[] = [
  {
    name: 'list_campaigns',
    operations: ['GET /campaigns'],
    effect: 'reads',
    description: 'List crawls and outreach campaigns with their progress.',
  },
  {
    name: 'get_campaign',
    operations: ['GET /campaigns/:id'],
    effect: 'reads',
    description: 'Show a campaign with its senders, its steps and their ids.',
  },
  {
    name: 'get_job',
    operations: ['GET /jobs/:jobId'],
    effect: 'reads',
    description:
      'Show the progress of any campaign or job: why it waits and until when, and its result once it ends. Do not poll before `waiting.until`.',
  },
  {
    name: 'control_job',
    operations: {
      pause: 'POST /jobs/:jobId/pause',
      resume: 'POST /jobs/:jobId/resume',
      cancel: 'POST /jobs/:jobId/cancel',
    },
    effect: 'stops',
    description: 'Pause, resume or cancel a campaign, job or scheduled message. A cancellation is final.',
  },
  {
    name: 'start_draft',
    operations: ['POST /campaigns/:id/start'],
    effect: 'sends',
    reachesLinkedIn: true,
    description: 'Start a draft campaign, now or at a later time.',
  },
];
