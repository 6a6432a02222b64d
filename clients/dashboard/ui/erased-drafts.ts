import { useEffect } from 'react';
import { api, isGone } from '../api.js';
import { discardDraftsFor, unsavedDrafts } from './draft.js';

const CHECK_EVERY_MS = 5000;

async function discardDraftsOfErased(): Promise<void> {
  for (const id of new Set(unsavedDrafts().flatMap(({ about }) => about)))
    await api
      .call('GET /people/:id', { params: { id } })
      .catch((error) => isGone(error) && discardDraftsFor(id));
}

/** A colleague, a program or another tab may erase someone for whom this tab holds a draft. */
export function useErasedDrafts(): void {
  useEffect(() => {
    void discardDraftsOfErased();
    const timer = setInterval(discardDraftsOfErased, CHECK_EVERY_MS);
    return () => clearInterval(timer);
  }, []);
}
