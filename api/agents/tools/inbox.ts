import type { Tool } from './tool.js';

export const INBOX_TOOLS: Tool[] = [
  {
    name: 'sync_inbox',
    operations: ['POST /sync'],
    effect: 'starts',
    reachesLinkedIn: true,
    description: 'Fetch new messages now. The inbox also syncs automatically.',
  },
  {
    name: 'list_conversations',
    operations: ['GET /conversations'],
    effect: 'reads',
    description: 'List or search conversations, latest first, each with its last message.',
  },
  {
    name: 'read_conversation',
    operations: ['GET /conversations/:id/messages'],
    effect: 'reads',
    description: "Read a conversation's messages, and its pending or scheduled replies.",
  },
  {
    name: 'list_message_changes',
    operations: ['GET /messages/changes'],
    effect: 'reads',
    description: 'List the messages that are new, changed or deleted since an earlier pollCursor.',
  },
  {
    name: 'snooze_conversation',
    operations: ['PATCH /conversations/:id'],
    without: ['dismissed', 'messageId'],
    effect: 'notes',
    description: 'Snooze a conversation until a time, or until the person writes.',
  },
];
