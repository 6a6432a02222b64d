import { readdirSync, readFileSync } from 'node:fs';

export const MANUAL = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

export const PAGES = ['README.md', 'CHANGELOG.md', 'test/life/README.md', ...MANUAL];

const CODE_BLOCK = /^ *```.*?^ *```/gms;

export const textOf = (page) => readFileSync(page, 'utf8');

export const proseOf = (page) => textOf(page).replace(CODE_BLOCK, '');

/** Each line of a page's code blocks, and each piece of its inline code. */
export function codeIn(page) {
  const blocks = textOf(page).match(CODE_BLOCK) ?? [];
  const inline = [...proseOf(page).matchAll(/`([^`]+)`/g)].map(([, code]) => code.replace(/\s+/g, ' '));
  return [...blocks.flatMap((block) => block.replace(/\\\n/g, '').split('\n')), ...inline];
}
