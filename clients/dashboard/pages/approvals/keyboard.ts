import { elementAt, useShortcuts } from '../../ui/shortcuts.js';

export const KEYS = {
  j: 'next',
  k: 'previous',
  e: 'edit',
  Esc: 'leave a field',
  'Ctrl+Enter': 'approve',
  x: 'go to Reject',
  n: 'refresh the list',
};

const allCards = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('[data-item]')];
const cardInHand = (): HTMLElement | null => document.activeElement?.closest('[data-item]') ?? null;
const isOpen = ({ dataset }: HTMLElement): boolean => dataset.state !== 'closed';

function focusOpenCard(direction: 'next' | 'previous'): void {
  const cards = direction === 'next' ? allCards() : allCards().toReversed();
  const card = cards.slice(cards.indexOf(cardInHand() as HTMLElement) + 1).find(isOpen);
  card?.focus({ preventScroll: true });
  card?.scrollIntoView({ block: 'nearest' });
}

/** Focuses the next card after a decision by keyboard. A click must not scroll, because the pointer stays where it is. */
export function focusNextAfter(id: string): void {
  if (cardInHand()?.dataset.item === id && document.activeElement?.matches(':focus-visible'))
    focusOpenCard('next');
}

export function useKeyboard(): void {
  useShortcuts({
    j: () => focusOpenCard('next'),
    k: () => focusOpenCard('previous'),
    e: () => elementAt('textarea', cardInHand())?.focus(),
    x: () => elementAt('form .danger', cardInHand())?.focus(),
    n: () => elementAt('[data-key=n] button')?.click(),
  });
}
