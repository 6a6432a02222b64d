import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { AndanteError } from '../../errors.js';
import { assertWithin } from '../limits.js';

const MB = 1024 * 1024;

export function unreadable(why: string): AndanteError {
  return new AndanteError(
    'invalid_file',
    `The file cannot be read as a workbook: ${why}.`,
    'Save it as .xlsx or CSV. If it is an archive, unpack it and import each file by itself.',
  );
}

/** Gives an error of the zip or XML parser the form that users see. */
export function asUnreadable(error: unknown): AndanteError {
  return error instanceof AndanteError ? error : unreadable((error as Error).message.slice(0, 100));
}

/** The zip that a workbook is. */
export interface Archive {
  fileCount: number;
  /** The size that a file declares, which yauzl holds it to. Undefined if there is no such file. */
  unpackedMb(name: string): number | undefined;
  open(name: string): Promise<Readable | undefined>;
}

function entriesOf(zip: yauzl.ZipFile): Promise<Map<string, yauzl.Entry>> {
  const entries = new Map<string, yauzl.Entry>();
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: yauzl.Entry) => {
      if (!entry.fileName.endsWith('/')) entries.set(entry.fileName, entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

export async function withArchive(path: string, use: (archive: Archive) => Promise<void>): Promise<void> {
  const refuse = (error: unknown): Promise<never> => Promise.reject(asUnreadable(error));
  const openZip = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const zip = await openZip(path, { lazyEntries: true, autoClose: false }).catch(refuse);
  try {
    assertWithin('zipEntries', zip.entryCount);
    const entries = await entriesOf(zip).catch(refuse);
    const openEntry = promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip));
    await use({
      fileCount: entries.size,
      unpackedMb(name) {
        const entry = entries.get(name);
        return entry && entry.uncompressedSize / MB;
      },
      async open(name) {
        const entry = entries.get(name);
        return entry && openEntry(entry);
      },
    });
  } finally {
    zip.close();
  }
}
