/**
 * The second click of a double click would repeat what the first did, or land on a button that has
 * taken the place of the first: the next card's, or the "Yes" of a dialog that has just opened.
 */
export function ignoreDoubleClicks(): void {
  addEventListener(
    'click',
    (event) => {
      if (event.detail < 2 || !(event.target as Element).closest('button')) return;
      event.preventDefault();
      event.stopPropagation();
    },
    { capture: true },
  );
}
