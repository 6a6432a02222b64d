import { escapeUTF8 } from 'entities';

/** Text that is already markup. All else that goes into `markup` is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | null | undefined | false | Part[];

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(textOf).join('');
  // XML has no way to write most control characters.
  return escapeUTF8(String(part === false ? '' : (part ?? '')).replace(/[^\t\n\r\x20-\ufffd]/g, ''));
}

/** A template for HTML and XML. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((text, index) => text + textOf(parts[index])).join(''));
}
