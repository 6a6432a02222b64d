import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { z } from 'zod';

export const encodingSchema = z
  .string()
  .max(30)
  .refine(
    (name) => iconv.encodingExists(name),
    'Expected an encoding such as windows-1250, macintosh or shift_jis',
  )
  .optional()
  .describe('For a text file that is not Unicode. Windows-1252 is assumed otherwise, with a warning.');

export const ASSUMED_ENCODING = 'windows-1252';

const MARKS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

async function isUtf8(path: string): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of createReadStream(path)) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch {
    return false;
  }
}

/** The form of Unicode that a file is in, if it is in one. */
export async function unicodeEncodingOf(path: string, start: Buffer): Promise<string | undefined> {
  const marked = Object.entries(MARKS).find(([mark]) => start.toString('hex', 0, 4).startsWith(mark));
  if (marked) return marked[1];
  const zerosAt = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(0) + zerosAt(1) > start.length / 5) return zerosAt(1) > zerosAt(0) ? 'utf-16le' : 'utf-16be';
  return (await isUtf8(path)) ? 'utf-8' : undefined;
}

export async function* decodedText(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  for await (const chunk of createReadStream(path)) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}
