// Node's own TextDecoder reads Windows-1252 as Latin-1. This one follows the standard, and is the native one in a browser.
import { getBOMEncoding, normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding-browser.js';
import { z } from 'zod';
import { AndanteError, type Fix } from '../errors.js';
import { assertWithin } from './limits.js';

export const encodingSchema = z
  .string()
  .max(30)
  .refine(
    (name) => ![null, 'replacement'].includes(normalizeEncoding(name)),
    'Expected an encoding such as windows-1250, macintosh or shift_jis',
  )
  .optional()
  .describe('The encoding of a text file that has no byte-order mark. The default is UTF-8.');

export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface Decoding {
  encoding?: string;
  /** What the user can do about a file that does not decode. */
  fix: Fix;
}

/** Counts lines whether they end in CR, LF or both, and wherever the text is cut. */
class LineCounter {
  #returns = 0;
  #feeds = 0;

  pass(text: string): void {
    this.#returns += text.split('\r').length - 1;
    this.#feeds += text.split('\n').length - 1;
  }

  get line(): number {
    return Math.max(this.#returns, this.#feeds) + 1;
  }
}

/** Serves only to name the line in an error. A chunk may begin with the end of a valid character. */
function textBeforeError(chunk: Uint8Array, encoding: string): string {
  return /^\ufffd*([^\ufffd]*)\ufffd/.exec(new TextDecoder(encoding).decode(chunk))?.[1] ?? '';
}

export function undecodable(cause: string, fix: Fix): AndanteError {
  return new AndanteError('invalid_file', cause, fix).at('encoding');
}

/** A byte-order mark decides the encoding, then the stated one, then UTF-8. Nothing is guessed. */
function decoderFor({ encoding = 'utf-8', fix }: Decoding): (chunk: Uint8Array, stream: boolean) => string {
  const lines = new LineCounter();
  let decoder: InstanceType<typeof TextDecoder> | undefined;

  return (chunk, stream) => {
    decoder ??= new TextDecoder(getBOMEncoding(chunk) ?? encoding, { fatal: true });
    try {
      const text = decoder.decode(chunk, { stream });
      lines.pass(text);
      return text;
    } catch {
      lines.pass(textBeforeError(chunk, decoder.encoding));
      const name = decoder.encoding.toUpperCase();
      throw undecodable(
        `The file is not valid ${name}: line ${lines.line.toLocaleString('en')} has a character in another encoding.`,
        fix,
      );
    }
  };
}

export async function* decodedText(bytes: Bytes, decoding: Decoding): AsyncGenerator<string> {
  const decode = decoderFor(decoding);
  for await (const chunk of bytes) yield decode(chunk, true);
  yield decode(new Uint8Array(), false);
}

const SMALL_FILE: Decoding = { fix: 'Save it as UTF-8.' };

/** Decodes a small file that has already been read. */
export function textOf(bytes: Uint8Array): string {
  return decoderFor(SMALL_FILE)(bytes, false);
}

/** Reads a campaign's file or a file of cookies, both of which are small. */
export async function wholeText(bytes: Bytes): Promise<string> {
  let whole = '';
  for await (const text of decodedText(bytes, SMALL_FILE)) {
    whole += text;
    assertWithin('smallFileCharacters', whole.length);
  }
  return whole;
}
