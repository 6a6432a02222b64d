/** What an erasure leaves in other people's data, in the place of a name, an email or an id. It is never sent. */
export const ERASED_MARK = '[erased]';

/** A stored search must stay valid, and its filter `connectionOf` takes only what looks like a member id. */
export const ERASED_MEMBER_ID = 'ACoA_erased';

export function hasErasedMark(text: string | null | undefined): boolean {
  return text?.includes(ERASED_MARK) ?? false;
}

/** Whether an erasure could have made the `marked` text from the `original`. */
export function isRedactionOf(marked: string, original: string): boolean {
  const [first = '', ...rest] = marked.split(ERASED_MARK);
  const last = rest.pop();
  if (last === undefined || !original.startsWith(first) || !original.endsWith(last)) return false;
  let position = first.length;
  for (const part of rest) {
    const found = original.indexOf(part, position + 1);
    if (found < 0) return false;
    position = found + part.length;
  }
  return position < original.length - last.length;
}

/** The fresh text, unless the stored one is the same with someone erased from it. */
export function keepRedacted(stored: string | null | undefined, fresh: string): string {
  return stored && isRedactionOf(stored, fresh) ? stored : fresh;
}
