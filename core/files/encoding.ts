import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { z } from 'zod';
import { AndanteError } from '../errors.js';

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

/** How a file reads as UTF-8: its sound characters outside ASCII, its broken ones, and the line of the first of those. */
async function surveyAsUtf8(path: string): Promise<{ sound: number; broken: number; line: number }> {
  const survey = { sound: 0, broken: 0, line: 1 };
  for await (const text of createReadStream(path, 'utf8') as AsyncIterable<string>) {
    const parts = text.split('\ufffd');
    if (survey.broken === 0) survey.line += parts[0]?.match(/\n/g)?.length ?? 0;
    survey.broken += parts.length - 1;
    survey.sound += text.match(/[\x80-\ufffc]/g)?.length ?? 0;
  }
  return survey;
}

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

/** A file that is UTF-8 but for a few bytes would have all its other accents garbled by any code page. */
export async function assertNotDamagedUtf8(path: string): Promise<void> {
  const { sound, broken, line } = await surveyAsUtf8(path);
  if (sound > 2 * broken) {
    throw new AndanteError(
      'invalid_file',
      `The file is UTF-8, but line ${line} has a byte that is not.`,
      'Mend that line, or read the file as it is with ?encoding=utf-8.',
    );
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
