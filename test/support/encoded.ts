import { createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { createSinglebyteEncoder } from '@exodus/bytes/single-byte.js';

/** A text as a file in this encoding has it. Begin the text with U+FEFF for a byte-order mark. */
export function encoded(text, encoding) {
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf-16le').swap16();
  if (encoding.startsWith('utf')) return Buffer.from(text, encoding);
  const create = ['shift_jis', 'euc-kr'].includes(encoding)
    ? createMultibyteEncoder
    : createSinglebyteEncoder;
  return Buffer.from(create(encoding)(text));
}
