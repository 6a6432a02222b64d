import type { Attempt } from '../attempt.js';
import { key, otherKey } from '../session.js';
import type { Edit } from './edit.js';

// Drafts are in the tab's own storage, so that two tabs do not type into each other's forms.

export interface Kept {
  about: string[];
  attempt: Attempt;
  edits: Record<string, Pick<Edit, 'base' | 'value' | 'sent'>>;
}

const ALL_DRAFTS = 'andante.draft ';

/** The start of a key is no secret: the Keys page shows it. */
const draftsOf = (apiKey = ''): string => `${ALL_DRAFTS}${apiKey.slice(0, 10)} `;

const slotsUnder = (prefix: string): string[] =>
  Object.keys(sessionStorage).filter((slot) => slot.startsWith(prefix));

// Signing out reloads every tab. Each tab then deletes the drafts of the keys that the browser no longer holds.
for (const slot of slotsUnder(ALL_DRAFTS))
  if (![key, otherKey].some((held) => held && slot.startsWith(draftsOf(held))))
    sessionStorage.removeItem(slot);

export function keptNames(): string[] {
  return slotsUnder(draftsOf(key)).map((slot) => slot.slice(draftsOf(key).length));
}

export function readKept(name: string): Kept | null {
  return JSON.parse(sessionStorage.getItem(draftsOf(key) + name) ?? 'null');
}

export function keep(name: string, kept: Kept | null): void {
  const slot = draftsOf(key) + name;
  sessionStorage.removeItem(slot);
  try {
    if (kept) sessionStorage.setItem(slot, JSON.stringify(kept));
  } catch {
    // The storage is full. The draft still lasts until the page is reloaded.
  }
}
