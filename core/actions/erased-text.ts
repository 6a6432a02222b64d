import type { Waiting } from '../jobs/waiting.js';
import type { Tx } from '../store/store.js';
import { hasErasedMark } from '../wording/erased-mark.js';
import { requestApproval } from './outcomes.js';
import type { Action } from './store/actions.js';

export function mentionsErased({ text, options }: Pick<Action, 'text' | 'options'>): boolean {
  return hasErasedMark(text) || hasErasedMark(options.inmail?.subject);
}

/** Nobody approved the text that an erasure has left, so a queued action goes back to its owner to be rewritten or rejected. */
export async function askAgainIfErased(tx: Tx, action: Action, campaignId: string | null): Promise<void> {
  if (action.status === 'queued' && mentionsErased(action)) await requestApproval(tx, action, campaignId);
}

/** Its job knows only that it waits for an approval. */
export function erasureWaitOf(action: Action): Waiting | undefined {
  if (action.status !== 'awaiting_approval' || !mentionsErased(action)) return undefined;
  return {
    reason: 'approval',
    until: null,
    message:
      'Its text mentioned someone who has since been erased; approve it with another text, or reject it',
  };
}
