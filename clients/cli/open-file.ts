import { openAsBlob, statSync } from 'node:fs';
import { AndanteError } from '../../core/errors.js';

/** For an upload, which reads it only as it is sent. */
export function openFile(path: string): Promise<Blob> {
  if (!statSync(path).isFile())
    throw new AndanteError('invalid_file', `${path} is not a file.`, 'Name a file.');
  return openAsBlob(path);
}
