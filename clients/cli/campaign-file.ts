import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { YAMLError } from 'yaml';
import { AndanteError } from '../../core/errors.js';
import { wholeText } from '../../core/files/encoding.js';
import { parseYaml } from '../../core/files/yaml.js';
import type { Andante, Body, Reply } from '../typed/index.js';
import { printable } from './output.js';
import { skippedRowsTable } from './skipped-rows.js';

async function parseFile(path: string): Promise<Record<string, unknown>> {
  let content: unknown;
  try {
    content = parseYaml(await wholeText(createReadStream(path)));
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    throw new AndanteError(
      'invalid_file',
      `${path}: ${error.message}`,
      'Fix the file. Put quotes around any text that begins with {{ or contains ": ".',
    );
  }
  if (typeof content !== 'object' || content === null)
    throw new AndanteError(
      'invalid_file',
      `${path} does not contain a campaign.`,
      'See the files in examples/.',
    );
  return content as Record<string, unknown>;
}

/** Accepts the file that a campaign was started from. Its type and its lead file cannot change, so they are ignored. */
export async function readEditFile(path: string): Promise<Body<'PATCH /campaigns/:id'>> {
  const { type, list: _list, draft: _draft, key: _key, ...changes } = await parseFile(path);
  if (type !== 'crawl') return changes;
  const { name, match, maxProfiles, maxDepth, version, ...fixed } = changes;
  if (Object.keys(fixed).length > 0)
    console.error(
      printable(
        `These settings of a crawl cannot be changed, and stay as they are: ${Object.keys(fixed).join(', ')}.`,
      ),
    );
  return { name, match, maxProfiles, maxDepth, version } as Body<'PATCH /campaigns/:id'>;
}

/** The lead file is sent in the request's JSON, which has a limit of its own. */
const LARGEST_LEAD_FILE_MB = 2.5;

/** The request that applies a file. Its `list` names a lead file beside it. */
export async function readDefinitionFile(path: string, encoding?: string): Promise<Body<'PUT /definitions'>> {
  const content = await parseFile(path);
  if (content.key === undefined)
    throw new AndanteError(
      'invalid_file',
      `${path} has no \`key\`, which identifies the campaign to update.`,
      'Add a name that never changes, such as `key: spring-founders`. For an existing campaign, `andante export definition ID` shows its key.',
    );
  const { list, ...definition } = content;
  if (typeof list !== 'string') return { definition: content } as Body<'PUT /definitions'>;
  const bytes = readFileSync(resolve(dirname(path), list));
  if (bytes.length === 0)
    throw new AndanteError('invalid_file', `${list} is empty.`, 'Add leads to it, or leave out `list`.');
  if (bytes.length > LARGEST_LEAD_FILE_MB * 1024 * 1024)
    throw new AndanteError(
      'too_large',
      `${list} is larger than ${LARGEST_LEAD_FILE_MB} MB.`,
      "Import it with `andante import`, and give the list's id as `listId` instead of `list`.",
    );
  return { definition, leadFile: { base64: bytes.toString('base64'), encoding } } as Body<'PUT /definitions'>;
}

/** Imports the lead file that a campaign file names. Unless the list is temporary, the same content is imported only once. */
async function importLeadFile(
  api: Andante,
  path: string,
  list: string,
  { encoding, isTemporary }: { encoding?: string; isTemporary?: boolean },
): Promise<string> {
  const bytes = readFileSync(resolve(dirname(path), list));
  const idempotencyKey = createHash('sha256')
    .update(basename(list))
    .update(encoding ?? '')
    .update(bytes)
    .digest('hex');
  const imported = await api.call('POST /lists', {
    query: { name: basename(list), encoding },
    file: new Blob([bytes]),
    idempotencyKey: isTemporary ? undefined : idempotencyKey,
  });
  // A repeat reads no row, and its one warning says only that it is a repeat.
  if (imported.imported > 0 || imported.skippedCount > 0)
    for (const warning of imported.warnings) console.error(printable(warning));
  if (imported.skippedCount > 0)
    console.error(
      `Skipped ${imported.skippedCount} of the rows of ${printable(list)}:\n${skippedRowsTable(imported.skipped)}`,
    );
  return imported.list.id;
}

/** A campaign's body from JSON or YAML. Its `list` names a lead file. */
export async function readCampaignFile(
  api: Andante,
  path: string,
  encoding?: string,
): Promise<Body<'POST /campaigns'>> {
  const content = await parseFile(path);
  const { list, ...body } = content;
  if (typeof list !== 'string') return content as Body<'POST /campaigns'>;
  return { ...body, listId: await importLeadFile(api, path, list, { encoding }) } as Body<'POST /campaigns'>;
}

/** The API previews only a stored list, so a lead file goes into a temporary one. */
export async function previewCampaignFile(
  api: Andante,
  path: string,
  { encoding, limit }: { encoding?: string; limit: string },
): Promise<{ isCrawl: boolean; preview: Reply<'POST /campaigns/preview'> }> {
  const { key: _key, ...content } = await parseFile(path);
  const { list, ...settings } = content;
  const id =
    typeof list === 'string' && (await importLeadFile(api, path, list, { encoding, isTemporary: true }));
  const body = (id ? { ...settings, listId: id } : content) as Body<'POST /campaigns/preview'>;
  try {
    const preview = await api.call('POST /campaigns/preview', { body, query: { limit } });
    return { isCrawl: body.type === 'crawl', preview };
  } finally {
    if (id)
      await api
        .call('DELETE /lists/:id', { params: { id } })
        .catch((error: Error) =>
          console.error(
            printable(`The preview's temporary list ${id} could not be deleted: ${error.message}`),
          ),
        );
  }
}
