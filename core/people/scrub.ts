export const GONE = '[erased]';

function pattern(words: readonly string[]): RegExp {
  const escaped = words.map((word) => word.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
  // An id can follow an escape in an address, as in %3AACoA….
  return new RegExp(
    `(?<=^|[^\\p{L}\\p{N}_-]|%[\\da-f]{2})(${escaped.join('|') || '(?!)'})(?![\\p{L}\\p{N}_-])`,
    'giu',
  );
}

/** Takes a person out of any stored value: records in a list that carry one of their ids go, and other mentions are blotted out. */
export function scrubber(ids: readonly string[], names: readonly string[]): (value: unknown) => unknown {
  const [anyId, anyMention] = [pattern(ids), pattern([...ids, ...names])];
  const isTheirs = (item: unknown): boolean => JSON.stringify(item ?? null).search(anyId) >= 0;
  const scrub = (value: unknown): unknown => {
    if (typeof value === 'string') return value.replace(anyMention, GONE);
    if (Array.isArray(value)) return value.filter((item) => !isTheirs(item)).map(scrub);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [scrub(key), scrub(field)]));
  };
  return scrub;
}
