import { useHashLocation } from 'wouter/use-hash-location';

// A page's filters follow its path in the URL's fragment, as in `#/inbox?view=unread`. Wouter would put them before the
// fragment, where they would stay when another page is opened.

export function goTo(href: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', `#${href}`);
  dispatchEvent(new HashChangeEvent('hashchange'));
}

/** The router's hook. Routes match the path alone. */
export const usePath = Object.assign(
  (): [string, typeof goTo] => [useHashLocation()[0].split('?')[0] ?? '/', goTo],
  { hrefs: (href: string): string => `#${href}` },
);

/** The filters as they end a link, such as `?view=unread`. It is empty if there are none. */
export function useFiltersSuffix(): string {
  return /\?.*/.exec(useHashLocation()[0])?.[0] ?? '';
}

/** One filter, like `useState`, but kept over a reload and Back. The URL leaves it out while it has its usual value. */
export function useUrlFilter(name: string, usual = ''): [string, (value: string) => void] {
  function set(value: string): void {
    const [path = '/', query] = location.hash.slice(1).split('?');
    const filters = new URLSearchParams(query);
    if (value === usual) filters.delete(name);
    else filters.set(name, value);
    goTo(filters.size > 0 ? `${path}?${filters}` : path, { replace: true });
  }
  return [new URLSearchParams(useFiltersSuffix()).get(name) ?? usual, set];
}
