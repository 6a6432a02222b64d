/** An inbox's workflow chooses its next read by these facts. */
export interface InboxState {
  nextPollAt: number;
  isPollDue: boolean;
  /** For a sync: whether it has made its own poll. */
  hasPolled: boolean;
  /** Why the last poll could not read the conversations, if it could not. */
  pollError: string | null;
  /** Whether a sync that the owner asked for goes ahead of this job. */
  isBehindSync: boolean;
  /** A poll's response was full of news, so there may be more behind it. */
  mayHaveMissedThreads: boolean;
  hasChangedThreads: boolean;
  hasUnlistedThreads: boolean;
  hasOlderMessages: boolean;
}

export function isBehind(inbox: InboxState): boolean {
  return inbox.hasChangedThreads || inbox.hasUnlistedThreads || inbox.hasOlderMessages;
}
