import { z } from 'zod';
import type { Tool } from './tool.js';

export const OUTREACH_TOOLS: Tool[] = [
  {
    name: 'preview_outreach',
    operations: ['POST /campaigns/preview'],
    fixed: { type: 'outreach' },
    without: ['name', 'pace', 'assume', 'acceptanceFloor', 'approval', 'keepOpen'],
    effect: 'reads',
    description:
      "Show each lead's texts, who would be skipped, and when a sequence would end. Nothing is sent. Call this before start_outreach.",
  },
  {
    name: 'start_outreach',
    operations: ['POST /campaigns'],
    fixed: { type: 'outreach' },
    without: ['pace', 'acceptanceFloor', 'key'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Start sending a sequence of invitations and messages to real people, over days. Texts are Liquid templates, as in {{firstName}}. A reply stops a lead.',
  },
  {
    name: 'get_outreach_leads',
    operations: ['GET /campaigns/:id/leads'],
    effect: 'reads',
    description: "List an outreach campaign's leads, each with its status and why it waits.",
  },
  {
    name: 'edit_campaign',
    operations: { save: 'PATCH /campaigns/:id', preview: 'POST /campaigns/:id/preview' },
    without: ['pace', 'acceptanceFloor'],
    abridged: {
      steps: z.array(z.object({}).loose()).optional().describe('The new sequence, as in start_outreach.'),
      match: z.object({}).loose().nullish().describe("A crawl's new rules, as in start_crawl."),
    },
    effect: 'stops',
    description:
      'Change a campaign, even one that is running or completed. `steps` replaces the sequence: send each step that you keep with its id from get_campaign. For outreach, first use the command preview, which says how many leads the change affects and stores nothing.',
  },
  {
    name: 'control_lead',
    operations: {
      pause: 'POST /campaigns/:id/leads/:person/pause',
      resume: 'POST /campaigns/:id/leads/:person/resume',
      stop: 'POST /campaigns/:id/leads/:person/stop',
    },
    effect: 'stops',
    description: 'Pause, resume or stop one lead of a campaign. Only a pause takes `until`.',
  },
  {
    name: 'put_lead',
    operations: ['PUT /campaigns/:id/leads'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Add one lead to an outreach campaign, or update its values and fields. A skipped lead has a `reason`. Other tools then accept `external:ID` for the person.',
  },
  {
    name: 'get_person_leads',
    operations: ['GET /people/:id/leads'],
    effect: 'reads',
    description: "Show one person's status in each campaign.",
  },
  {
    name: 'stop_person',
    operations: ['POST /people/:id/stop'],
    effect: 'stops',
    reachesLinkedIn: true,
    description: "Stop a person's leads in every campaign that they are in now.",
  },
  {
    name: 'list_questions',
    operations: ['GET /questions'],
    effect: 'reads',
    description: 'List the leads that are waiting at an ask step, with their profiles and missing fields.',
  },
  {
    name: 'answer_question',
    operations: ['POST /campaigns/:id/leads/:person/answer'],
    effect: 'sends',
    reachesLinkedIn: true,
    description: "Set a waiting lead's fields so that its sequence continues, or stop it. Check `outcome`.",
  },
  {
    name: 'get_funnel',
    operations: ['GET /campaigns/:id/funnel'],
    effect: 'reads',
    description:
      "Show a campaign's funnel by step, sender and variant, and whether one variant is significantly better.",
  },
  {
    name: 'get_results',
    operations: ['GET /reports/outreach'],
    effect: 'reads',
    description:
      'Count who was invited, accepted, was messaged, replied and is interested, across campaigns, for any dates.',
  },
  {
    name: 'tag_person',
    operations: ['PATCH /people/:id'],
    without: ['tags'],
    effect: 'notes',
    description:
      "Add or remove a person's tags, or set their note or outcome. They are not notified. The outcomes `not_interested` and `meeting` stop their leads, and only the owner can clear `not_interested`.",
  },
];
