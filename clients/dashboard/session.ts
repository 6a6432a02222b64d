import { Andante } from '../../api/contract/client.js';

/** The keys that this browser holds. The first is in use; the second is one to switch to. */
const SLOT = 'andante.keys';

/** A link's keys come after the #, and are taken out of the URL and the history at once. */
function takeKeysFromLink(): boolean {
  const [, keys] = /^#\/sign-in\/(.+)/.exec(location.hash) ?? [];
  if (!keys) return false;
  localStorage.setItem(SLOT, keys.split('/').join(' '));
  history.replaceState(null, '', '#/');
  return true;
}

takeKeysFromLink();
addEventListener('hashchange', () => takeKeysFromLink() && location.reload());

export const [key, otherKey] = localStorage.getItem(SLOT)?.split(' ').filter(Boolean) ?? [];

export function clientFor(apiKey: string): Andante {
  return new Andante({ url: location.origin + location.pathname, key: apiKey });
}

/** Reloads the page, so that no data of the previous tenant remains. Passing no key signs out. */
export function signInWith(...keys: (string | undefined)[]): void {
  localStorage.setItem(SLOT, keys.filter(Boolean).join(' '));
  location.reload();
}

/** Goes to the overview, because the current page belongs to the previous key. */
export function switchTo(...keys: (string | undefined)[]): void {
  history.replaceState(null, '', '#/');
  signInWith(...keys);
}

// Signing out in one tab signs out every tab, including one that the browser later restores from its history.
addEventListener('storage', ({ key: slot, newValue }) => {
  if (key && (slot ?? SLOT) === SLOT && !newValue) location.reload();
});
addEventListener('pageshow', () => {
  if (key && !localStorage.getItem(SLOT)?.includes(key)) location.reload();
});
