import type { Tool } from './tool.js';

export const ACTION_TOOLS: Tool[] = [
  {
    name: 'send_message',
    operations: ['POST /send'],
    without: ['profileUrn'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Send a message to a real person, by profileUrl or conversationId. This cannot be undone. If its status is not final, Andante is still handling it: do not send it again.',
  },
  {
    name: 'send_inmail',
    operations: ['POST /inmail'],
    without: ['profileUrn'],
    effect: 'sends',
    reachesLinkedIn: true,
    description:
      'Send an InMail to a real person who is not a connection. It is skipped unless it is free or maxCredits allows a paid credit.',
  },
  {
    name: 'send_invitation',
    operations: ['POST /connect'],
    without: ['profileUrn'],
    effect: 'sends',
    reachesLinkedIn: true,
    description: 'Invite a real person to connect, with an optional note.',
  },
];
