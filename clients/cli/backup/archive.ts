import { createReadStream, createWriteStream, renameSync, rmSync } from 'node:fs';
import { pipeline as pipe } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { AndanteError } from '../../../core/errors.js';

// A backup is gzipped text: sections, each with its name on a line, then whole lines, then the line `\.`, which
// neither COPY nor JSON can make. Gzip's checksum shows any damage.

const END = Buffer.from('\\.\n');
const END_AFTER_A_LINE = Buffer.from('\n\\.\n');
const LONGEST_NAME = 200;

export interface Section {
  name: string;
  lines: Iterable<Buffer> | AsyncIterable<Buffer>;
}

export function damaged(path: string): AndanteError {
  return new AndanteError(
    'invalid_file',
    `${path} is not a whole backup of Andante.`,
    'Use the file that `andante backup` wrote, and check that it was copied completely.',
  );
}

/** The file appears whole or not at all, and only its owner can read it. */
export async function writeArchive(path: string, sections: Iterable<Section>): Promise<void> {
  async function* text(): AsyncGenerator<Buffer> {
    for (const { name, lines } of sections) {
      yield Buffer.from(`${name}\n`);
      yield* lines;
      yield END;
    }
  }
  const partial = `${path}.${process.pid}.partial`;
  try {
    await pipeline(text, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true }));
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** Each section's lines must be read to their end before the next section is asked for. */
export async function* readArchive(
  path: string,
): AsyncGenerator<{ name: string; lines: AsyncIterable<Buffer> }, void> {
  const chunks = pipe(createReadStream(path), createGunzip(), () => {})[Symbol.asyncIterator]();
  let held = Buffer.alloc(0);

  async function readMore(): Promise<boolean> {
    const { done, value } = await chunks.next().catch((error: NodeJS.ErrnoException) => {
      throw error.code?.startsWith('Z_') ? damaged(path) : error;
    });
    if (!done) held = Buffer.concat([held, value]);
    return !done;
  }

  function take(length: number): Buffer {
    const taken = held.subarray(0, length);
    held = held.subarray(length);
    return taken;
  }

  /** `held` always begins with the last byte that was given, which is at first the line break after the name. */
  async function* lines(): AsyncGenerator<Buffer> {
    for (;;) {
      const end = held.indexOf(END_AFTER_A_LINE);
      const sure = end >= 0 ? end : held.length - END_AFTER_A_LINE.length;
      if (sure > 0) yield held.subarray(1, sure + 1);
      take(end >= 0 ? end + END_AFTER_A_LINE.length : Math.max(sure, 0));
      if (end >= 0) return;
      if (!(await readMore())) throw damaged(path);
    }
  }

  while (held.length > 0 || (await readMore())) {
    while (!held.includes('\n')) if (held.length > LONGEST_NAME || !(await readMore())) throw damaged(path);
    yield { name: String(take(held.indexOf('\n'))), lines: lines() };
  }
}
