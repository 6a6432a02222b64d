// Merges two people's edits of one stored value.

export interface Merged {
  /** Where both changed the same part, it has the user's. */
  value: unknown;
  /** What the other person has in each part that both changed. */
  conflicts: unknown[];
}

type Parts = Record<string, unknown>;

const hasParts = (value: unknown): value is Parts =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const namesIn = (...all: Parts[]): string[] => [...new Set(all.flatMap(Object.keys))];

export function isSame(first: unknown, second: unknown): boolean {
  if (Array.isArray(first) && Array.isArray(second))
    return first.length === second.length && first.every((item, index) => isSame(item, second[index]));
  if (hasParts(first) && hasParts(second))
    return namesIn(first, second).every((name) => isSame(first[name], second[name]));
  return first === second;
}

/** The API trims the texts that it stores. */
export function isStoredAs(typed: unknown, stored: unknown): boolean {
  return isSame(typed, stored) || (typeof typed === 'string' && typed.trim() === stored);
}

const idOf = (item: unknown): unknown => (hasParts(item) ? item.id : undefined);

/** Items are matched by their ids, so one person can add or move a step while the other corrects a text. */
function mergeItems(base: unknown[], mine: unknown[], theirs: unknown[]): Merged {
  const isRearranged = (items: unknown[]): boolean => !isSame(items.map(idOf), base.map(idOf));
  const twinIn = (items: unknown[], item: unknown): unknown =>
    idOf(item) && items.find((other) => idOf(other) === idOf(item));
  const [arranged, other] = isRearranged(mine) ? [mine, theirs] : [theirs, mine];
  const losesChange = base.some((item) => !twinIn(arranged, item) && !isSame(item, twinIn(other, item)));
  const items = (losesChange ? mine : arranged).map((item) => {
    const [old, own, their] = [twinIn(base, item), twinIn(mine, item), twinIn(theirs, item)];
    return old && own && their ? merge(old, own, their) : { value: item, conflicts: [] };
  });
  return {
    value: items.map(({ value }) => value),
    conflicts: [
      ...items.flatMap(({ conflicts }) => conflicts),
      ...(losesChange || isRearranged(other) ? [theirs] : []),
    ],
  };
}

/** `base` is the value that the user began from, and `theirs` is what is stored now. */
export function merge(base: unknown, mine: unknown, theirs: unknown): Merged {
  if (isSame(base, theirs) || isStoredAs(mine, theirs)) return { value: mine, conflicts: [] };
  if (isSame(base, mine)) return { value: theirs, conflicts: [] };
  if (Array.isArray(base) && Array.isArray(mine) && Array.isArray(theirs) && base.every(idOf))
    return mergeItems(base, mine, theirs);
  if (!hasParts(base) || !hasParts(mine) || !hasParts(theirs)) return { value: mine, conflicts: [theirs] };
  const parts = namesIn(mine, theirs).map(
    (name) => [name, merge(base[name], mine[name], theirs[name])] as const,
  );
  return {
    value: Object.fromEntries(parts.map(([name, { value }]) => [name, value])),
    conflicts: parts.flatMap(([, { conflicts }]) => conflicts),
  };
}
