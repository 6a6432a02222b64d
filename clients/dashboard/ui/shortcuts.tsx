import { type ReactNode, useLayoutEffect } from 'react';

const FIELDS = 'textarea, select, input:not([type=checkbox])';

/**
 * Single keys for a page, which rest while a field or a dialog has the keyboard. Escape leaves a field,
 * and Ctrl+Enter submits the form that is in hand.
 */
export function useShortcuts(byKey: Record<string, () => void>): void {
  // An ordinary effect runs after the page is painted, so a key pressed in between would act on what was shown before.
  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const { key, ctrlKey, metaKey, altKey, repeat, isComposing } = event;
      const target = event.target as HTMLElement;
      const item = target.closest<HTMLElement>('[data-item]');
      if (isComposing || altKey || target.closest('dialog')) return;
      if (ctrlKey || metaKey) {
        if (key === 'Enter' && !repeat)
          (target.closest('form') ?? item?.querySelector('form'))?.requestSubmit();
      } else if (target.matches(FIELDS)) {
        if (key === 'Escape') item ? item.focus() : target.blur();
      } else if (byKey[key]) {
        event.preventDefault();
        byKey[key]();
      }
    }
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  });
}

export function elementAt(selector: string, within: Element | null = document.body): HTMLElement | undefined {
  return within?.querySelector<HTMLElement>(selector) ?? undefined;
}

export function ShortcutHints({ keys }: { keys: Record<string, string> }): ReactNode {
  return (
    <p className="shortcuts">
      {Object.entries(keys).map(([key, does]) => (
        <span key={key}>
          <kbd>{key}</kbd> {does}
        </span>
      ))}
    </p>
  );
}
