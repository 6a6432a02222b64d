import { listConversations, readNewMessages, readOlderMessages } from './catch-up.js';
import { pollInbox } from './poll.js';
import { finishSync, openInbox } from './state.js';

export const inboxReads = { pollInbox, listConversations, readNewMessages, readOlderMessages };
export const inboxTransactions = { openInbox, finishSync };
