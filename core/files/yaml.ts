import { Lexer, parse, YAMLError } from 'yaml';
import { AndanteError } from '../errors.js';
import { assertWithin, limitError, mostOf } from './limits.js';

/** An alias inside its own anchor nests for ever. */
function assertShallow(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  assertWithin('nesting', depth);
  for (const child of Object.values(value)) assertShallow(child, depth + 1);
}

/** Parses YAML, and so JSON, within the limits on files. A syntax error is thrown as the parser's own. */
export function parseYaml(text: string): unknown {
  let tokens = 0;
  for (const _token of new Lexer().lex(text)) assertWithin('yamlTokens', ++tokens);
  try {
    const content: unknown = parse(text, { maxAliasCount: mostOf('yamlAliases') });
    assertShallow(content, 1);
    return content;
  } catch (error) {
    if (error instanceof ReferenceError && /alias count/.test(error.message)) throw limitError('yamlAliases');
    if (error instanceof ReferenceError)
      throw new AndanteError(
        'invalid_file',
        'The file has a value that begins with *, which YAML reads as an alias, and no anchor has that name.',
        'Put quotes around the value.',
      );
    throw error instanceof YAMLError && error.code === 'RESOURCE_EXHAUSTION' ? limitError('nesting') : error;
  }
}
