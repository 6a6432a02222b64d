import { AndanteError } from '../errors.js';
import { type Sighting, sightingIn } from './sightings.js';

interface Entry {
  request?: { method?: unknown; url?: unknown };
  response?: { status?: unknown };
}

function entriesIn(text: string): (Entry | null)[] {
  try {
    const { entries } = JSON.parse(text.replace(/^\ufeff/, '')).log;
    if (Array.isArray(entries)) return entries;
  } catch {
    // The parser's own message would quote the file, which holds cookies.
  }
  throw new AndanteError(
    'invalid_file',
    'This is not a whole HAR file: it must be JSON with a list under log.entries.',
    "Open the Network tab of the browser's developer tools, browse LinkedIn, and choose Export HAR.",
  );
}

/** The reads in a HAR file that Andante makes too, one for each id, oldest first. Nothing else of the file is looked at. */
export function readsInHar(text: string): (Sighting & { method: string; url: string })[] {
  const reads = entriesIn(text).flatMap((entry) => {
    const [method, url] = [String(entry?.request?.method), String(entry?.request?.url)];
    const sighting = !(Number(entry?.response?.status) >= 400) && sightingIn(method, url);
    return sighting ? { ...sighting, method, url } : [];
  });
  return [...new Map(reads.map((read) => [`${read.name} ${read.id}`, read])).values()];
}

/** The file without its cookies, headers and bodies, so that those need not leave the machine. */
export function slimHar(text: string): string {
  return JSON.stringify({
    log: { entries: readsInHar(text).map(({ method, url }) => ({ request: { method, url } })) },
  });
}
