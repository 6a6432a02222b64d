import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { AndanteError, forPrograms } from '../errors.js';

const UPLOAD_LIMIT_MB = 200;

/** A request's body on disk, where it can be read more than once in little memory. Its folder is removed with it. */
export interface Upload {
  path: string;
  size: number;
  sha256: string;
}

function assertWithinLimit(bytes: number, limitMb: number): void {
  if (bytes > limitMb * 1024 * 1024)
    throw new AndanteError(
      'too_large',
      `The file is larger than ${limitMb} MB.`,
      'Split the file, or remove the data that you do not need.',
    );
}

const AS_BYTES = forPrograms(
  "Send the file's bytes, as with `curl --data-binary @FILE`.",
  'Choose a file that has something in it.',
);

export async function* chunksOf(request: IncomingMessage, limitMb: number): AsyncGenerator<Buffer> {
  if (request.headers['content-type']?.startsWith('multipart/'))
    throw new AndanteError(
      'unsupported_media_type',
      'The body is a multipart form, and this route expects the file itself.',
      AS_BYTES,
    );
  assertWithinLimit(Number(request.headers['content-length'] ?? 0), limitMb);
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      assertWithinLimit(size, limitMb);
      yield chunk;
    }
  } finally {
    // The rest of a rejected file is thrown away. Left unread, it would block the next request on its connection.
    request.resume();
  }
  if (size === 0)
    throw new AndanteError(
      'invalid_file',
      'The file is empty.',
      'Choose a file that has something in it, and send it again.',
    );
}

export function withUpload<T>(
  request: IncomingMessage,
  use: (upload: Upload) => Promise<T>,
  limitMb = UPLOAD_LIMIT_MB,
): Promise<T> {
  return withBytesOnDisk(chunksOf(request, limitMb), use);
}

export async function withBytesOnDisk<T>(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  use: (upload: Upload) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'andante-upload-'));
  try {
    const path = join(folder, 'file');
    const hash = createHash('sha256');
    let size = 0;
    await pipeline(async function* () {
      for await (const chunk of chunks) {
        size += chunk.length;
        hash.update(chunk);
        yield chunk;
      }
    }, createWriteStream(path));
    return await use({ path, size, sha256: hash.digest('hex') });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
