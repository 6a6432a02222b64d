import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { AndanteError } from '../errors.js';

const UPLOAD_LIMIT_MB = 200;

/** A request's body on disk, where it can be read more than once in little memory. */
export interface Upload {
  path: string;
  size: number;
  sha256: string;
}

function assertWithinLimit(bytes: number): void {
  if (bytes > UPLOAD_LIMIT_MB * 1024 * 1024)
    throw new AndanteError(
      'too_large',
      `The file is larger than ${UPLOAD_LIMIT_MB} MB.`,
      'Split it, or drop columns that you do not need.',
    );
}

export async function withUpload<T>(
  request: IncomingMessage,
  use: (upload: Upload) => Promise<T>,
): Promise<T> {
  if (request.headers['content-type']?.startsWith('multipart/')) {
    throw new AndanteError(
      'unsupported_media_type',
      'The body is a form, not the file itself.',
      "Send the file's bytes, as with `curl --data-binary @FILE`.",
    );
  }
  assertWithinLimit(Number(request.headers['content-length'] ?? 0));
  const folder = await mkdtemp(join(tmpdir(), 'andante-upload-'));
  try {
    const [path, hash] = [join(folder, 'file'), createHash('sha256')];
    let size = 0;
    await pipeline(async function* () {
      for await (const chunk of request.iterator({ destroyOnReturn: false })) {
        size += chunk.length;
        assertWithinLimit(size);
        hash.update(chunk);
        yield chunk;
      }
    }, createWriteStream(path));
    if (size === 0)
      throw new AndanteError(
        'invalid_file',
        'The file is empty.',
        "Send the file's bytes, as with `curl --data-binary @FILE`.",
      );
    return await use({ path, size, sha256: hash.digest('hex') });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
