import { setTimeout as delay } from 'node:timers/promises';

type Nothing = false | null | undefined | 0 | '';

/** Looks until it finds something, and gives that. */
export async function until<T>(
  look: () => T | Nothing | Promise<T | Nothing>,
  {
    everyMs = 100,
    forMs = 600_000,
    what = String(look),
  }: { everyMs?: number; forMs?: number; what?: string } = {},
): Promise<T> {
  for (const giveUpAt = Date.now() + forMs; Date.now() < giveUpAt; await delay(everyMs)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`This never came true: ${what}`);
}

export async function inParallel<Item, Result>(
  items: readonly Item[],
  atOnce: number,
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const queue = items.entries();
  const results: Result[] = [];
  await Promise.all(
    Array.from({ length: atOnce }, async () => {
      for (const [index, item] of queue) results[index] = await work(item, index);
    }),
  );
  return results;
}
