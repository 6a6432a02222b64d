const WITHOUT_MARK: Record<string, string> = {
  ß: 'ss',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  '’': "'",
};

/** Text as it is compared: without case, accents or the decorative letters that people put in headlines. */
export function foldText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text
    .replace(/[™®]/g, ' ')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßøłđıæœ’]/g, (letter) => WITHOUT_MARK[letter] ?? letter)
    .normalize('NFC');
}

/** Null if the escapes are broken. */
export function percentDecode(text: string): string | null {
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

/** Postgres holds neither NUL nor half a surrogate pair, and strangers' text can have both. */
export function storableText(text: string): string {
  return text.replaceAll('\0', '').toWellFormed();
}

/** A name as it is compared: letters and digits only. */
export function nameKey(name: string): string {
  return foldText(name).replace(/[^\p{L}\p{N}]/gu, '');
}

export function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
