import { AndanteError } from '../errors.js';
import { type Bytes, decodedText } from '../files/encoding.js';
import { readJsonValues } from '../files/json-values.js';
import { assertWithin } from '../files/limits.js';
import { type Sighting, sightingIn } from './sightings.js';

type Read = Sighting & { method: string; url: string };

const CHUNK_BYTES = 1024 * 1024;

function notHar(): AndanteError {
  return new AndanteError(
    'invalid_file',
    'This is not a whole HAR file: it must be JSON with a list under log.entries.',
    "Open the Network tab of the browser's developer tools, browse LinkedIn, and choose Export HAR.",
  );
}

/** The reads in a HAR file that Andante makes too, one for each id, oldest first. Nothing else of the file is kept. */
export async function readsInHar(bytes: Bytes): Promise<Read[]> {
  const reads = new Map<string, Read>();
  let entry = { method: '', url: '', status: 0 };
  let hasEntries = false;

  function endEntry(): void {
    const { method, url, status } = entry;
    const sighting = !(status >= 400) && url && sightingIn(method, url);
    if (sighting) reads.set(`${sighting.name} ${sighting.id}`, { ...sighting, method, url });
    entry = { method: '', url: '', status: 0 };
  }

  await readJsonValues(decodedText(bytes, { fix: 'Export it from the browser again.' }), {
    invalid: notHar(),
    onValue(value, path): void {
      const [log, entries, index, part, name] = path;
      if (log !== 'log' || entries !== 'entries' || path.length > 5) return;
      if (index === undefined) hasEntries = typeof value === 'object' && value?.isArray === true;
      else if (part === undefined) {
        assertWithin('rows', Number(index) + 1);
        endEntry();
      } else if (part === 'request' && (name === 'method' || name === 'url')) entry[name] = String(value);
      else if (part === 'response' && name === 'status') entry.status = Number(value);
    },
  });
  if (!hasEntries) throw notHar();
  return [...reads.values()];
}

/** Not every browser can iterate over a file's stream. */
async function* chunksOf(file: Blob): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < file.size; start += CHUNK_BYTES)
    yield new Uint8Array(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
}

/** The file without its cookies, headers and bodies, so that those need not leave the machine. */
export async function slimHar(file: Blob): Promise<string> {
  const reads = await readsInHar(chunksOf(file));
  return JSON.stringify({ log: { entries: reads.map(({ method, url }) => ({ request: { method, url } })) } });
}
