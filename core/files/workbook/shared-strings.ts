import { assertWithin } from '../limits.js';
import type { Archive } from './archive.js';
import { isText, joined, readPart } from './parts.js';

export const SHARED_STRINGS = 'xl/sharedStrings.xml';
const PER_BLOCK = 256;

/** Strings packed end to end. Millions of separate ones would take several times the memory. */
interface Block {
  bytes: Buffer;
  ends: Uint32Array;
}

function packed(strings: readonly string[]): Block {
  const pieces = strings.map((text) => Buffer.from(text));
  let end = 0;
  const ends = Uint32Array.from(pieces, ({ length }) => {
    end += length;
    return end;
  });
  return { bytes: Buffer.concat(pieces), ends };
}

/** The texts that a workbook's cells refer to by number. */
export async function sharedStringsOf(archive: Archive): Promise<(index: number) => string> {
  const blocks: Block[] = [];
  const waiting: string[] = [];
  let text = '';
  let count = 0;
  assertWithin('sharedTextMb', archive.unpackedMb(SHARED_STRINGS) ?? 0);
  await readPart(archive, SHARED_STRINGS, (element) => {
    if (isText(element)) text = joined(text, element.text);
    if (element.name !== 'si') return;
    assertWithin('cells', ++count);
    if (waiting.push(text) === PER_BLOCK) blocks.push(packed(waiting.splice(0)));
    text = '';
  });
  blocks.push(packed(waiting));
  return (index) => {
    const block = blocks[Math.floor(index / PER_BLOCK)];
    const at = index % PER_BLOCK;
    return block?.ends[at] ? block.bytes.toString('utf8', block.ends[at - 1] ?? 0, block.ends[at]) : '';
  };
}
