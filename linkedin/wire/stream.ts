import { parseBody } from './classify.js';

/** The lines of a server-driven component, `<hex id>:<JSON>`, by their ids. Those that only name code are left out. */
export function parseStream(text: string): Map<string, unknown> {
  const lines = new Map<string, unknown>();
  for (const [, id = '', json = ''] of text.matchAll(/^([\da-f]{1,8}):([[{"][^\n]*)/gm)) {
    const value = parseBody(json);
    if (value !== undefined) lines.set(id, value);
  }
  return lines;
}
