import { curlArguments } from './curl.js';

/** A cookie as some tool wrote it, not yet cleaned or checked. */
export interface RawCookie {
  name: string;
  value: string;
  domain?: string;
  /** Epoch seconds. Zero or less means no date. */
  expires?: number;
}

export interface Pasted {
  cookies: RawCookie[];
  userAgent?: string;
}

export function fromPairs(header: string, domain?: string): RawCookie[] {
  return header.split(';').flatMap((pair) => {
    const at = pair.indexOf('=');
    return at > 0 ? [{ name: pair.slice(0, at).trim(), value: pair.slice(at + 1), domain }] : [];
  });
}

function fromHeaders(lines: readonly string[], domain?: string): Pasted {
  const values = (name: string): string[] =>
    lines
      .filter((line) => line.toLowerCase().startsWith(`${name}:`))
      .map((line) => line.slice(name.length + 1).trim());
  return {
    cookies: values('cookie').flatMap((header) => fromPairs(header, domain)),
    userAgent: values('user-agent')[0],
  };
}

const HEADER_OF_FLAG: Record<string, string> = {
  '-H': '',
  '--header': '',
  '-b': 'cookie:',
  '--cookie': 'cookie:',
  '-A': 'user-agent:',
  '--user-agent': 'user-agent:',
};

function fromCurl(command: string): Pasted {
  const words = curlArguments(command);
  const url = words.find((word) => /^https?:\/\//i.test(word) && URL.canParse(word));
  const headers = words.flatMap((word, index) =>
    Object.hasOwn(HEADER_OF_FLAG, word) ? `${HEADER_OF_FLAG[word]}${words[index + 1] ?? ''}` : [],
  );
  return fromHeaders(headers, url && new URL(url).hostname);
}

/** A Netscape cookies.txt line, or a row copied from the browser's cookie table. */
function fromTabbedLine(line: string): RawCookie[] {
  const cells = line.replace(/^#HttpOnly_/, '').split('\t');
  const [first = '', second, third, , expires, name, value = ''] = cells;
  if (first.startsWith('#') || second === undefined) return [];
  const isNetscape = /^(true|false)$/i.test(second) && name !== undefined && /^-?\d/.test(expires ?? '');
  return [
    isNetscape
      ? { name, value, domain: first, expires: Number(expires) }
      : { name: first, value: second, domain: third },
  ];
}

export function fromPastedText(text: string): Pasted {
  if (/^(\$ )?curl(\.exe)?\s/i.test(text)) return fromCurl(text);
  // Tabs stay, because they separate cells. Without the look-behind, a long run of spaces would take minutes.
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.replace(/^ +|(?<! ) +$/g, ''));
  if (lines.some((line) => /^cookie:/i.test(line))) return fromHeaders(lines);
  if (text.includes('\t')) return { cookies: lines.flatMap(fromTabbedLine) };
  if (/^"?AQ[\w-]+"?$/.test(text)) return { cookies: [{ name: 'li_at', value: text }] };
  // A browser's console puts quotes around `document.cookie`.
  return { cookies: lines.flatMap((line) => fromPairs(line.replace(/^(['"])(.*)\1$/, '$2'))) };
}
