import { useLayoutEffect, useRef } from 'react';
import type { Paging } from '../../api.js';
import { elementAt } from '../../ui/shortcuts.js';
import type { Conversation } from './thread.js';

/**
 * Moves to the next or the previous conversation. A reply lifts the open one to the top or takes it out of the list, so the
 * moves go from the place in time that it had when it was opened.
 */
export function useMoves(
  conversations: Conversation[],
  openId: string | undefined,
  paging: Paging,
  open: (id: string) => void,
): Record<'j' | 'k', () => void> {
  const opened = useRef<Conversation>(undefined);
  const listed = conversations.find(({ id }) => id === openId);
  useLayoutEffect(() => {
    if (opened.current?.id === openId) return;
    opened.current = listed;
    elementAt('.threads [aria-current=true]')?.scrollIntoView({ block: 'nearest' });
  }, [openId, listed]);

  function move(direction: 'older' | 'newer', turnPage: (() => void) | undefined): void {
    const from = opened.current?.lastActivityAt;
    const inOrder = direction === 'older' ? conversations : conversations.toReversed();
    const isBeyond = ({ id, lastActivityAt }: Conversation): boolean =>
      id !== openId && (!from || (direction === 'older' ? lastActivityAt < from : lastActivityAt > from));
    // Two conversations with the same time can be ordered only by their place in the list.
    const next =
      listed && listed.lastActivityAt === from
        ? inOrder[inOrder.indexOf(listed) + 1]
        : inOrder.find(isBeyond);
    const last = listed ? undefined : inOrder.at(-1);
    if (next) open(next.id);
    else if (turnPage) turnPage();
    else if (last) open(last.id);
  }
  return { j: () => move('older', paging.forward), k: () => move('newer', paging.back) };
}
