import type { FastifyInstance } from 'fastify';
import { AndanteError } from '../../core/errors.js';

export const BODY_LIMIT_BYTES = 4 * 1024 * 1024;
const DEEPEST_NESTING = 32;

/** Rejects what the schemas do not check: nesting past the limit, and text that Postgres cannot store. */
export function assertStorable(value: unknown, depth = 0): void {
  if (typeof value === 'string' && (value.includes('\0') || !value.isWellFormed())) {
    throw new AndanteError(
      'invalid_request',
      'The request contains a NUL character or half of a surrogate pair.',
      'Send valid Unicode text without NUL.',
    );
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth >= DEEPEST_NESTING) {
    throw new AndanteError(
      'invalid_request',
      `The body is nested more than ${DEEPEST_NESTING} levels deep.`,
      'Send a flatter body.',
    );
  }
  for (const [key, child] of Object.entries(value)) {
    assertStorable(key);
    assertStorable(child, depth + 1);
  }
}

function parseJson(bytes: Buffer): unknown {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the body, which may hold cookies.
    const position = /at position \d+/.exec(String(error))?.[0];
    const message =
      error instanceof SyntaxError
        ? `The body is not valid JSON${position ? ` ${position}` : ''}.`
        : 'The body is not UTF-8.';
    throw new AndanteError(
      'invalid_request',
      message,
      'Send JSON in UTF-8, with quotes and line breaks inside strings escaped.',
    );
  }
}

/** Reads every body as JSON whatever its content type, since `curl -d` alone labels it a form. */
export function parseBodiesAsJson(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, async (_request: unknown, bytes: Buffer) =>
    parseJson(bytes),
  );
}

/** For routes that read the request's stream themselves. */
export function leaveBodiesUnread(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));
}
