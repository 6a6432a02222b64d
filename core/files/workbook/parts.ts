import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { AndanteError } from '../../errors.js';

// Spreadsheet libraries load a whole workbook, and drop the links that sheets of leads often hide behind a name.

const LARGEST_PART_MB = 400;

/** An element as it closes, with the text directly inside it. */
export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  parent: string | undefined;
}

export function unreadable(why: string): AndanteError {
  return new AndanteError(
    'invalid_file',
    `This is not a workbook that can be read: ${why}.`,
    'Unpack it if it is an archive, or save it as .xlsx or CSV.',
  );
}

async function openPart(path: string, name: string): Promise<Readable | undefined> {
  const zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, { lazyEntries: true });
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(undefined));
    zip.on('entry', (entry: yauzl.Entry) => {
      if (entry.fileName !== name) return zip.readEntry();
      if (entry.uncompressedSize > LARGEST_PART_MB * 1024 * 1024)
        reject(new Error(`a part unpacks to more than ${LARGEST_PART_MB} MB`));
      else zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream)));
      zip.close();
    });
    zip.readEntry();
  });
}

export async function* elementsOf(path: string, part: string): AsyncGenerator<Element> {
  const [open, closed]: [Element[], Element[]] = [[], []];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) =>
    open.push({ name: name.replace(/^\w+:/, ''), attributes, text: '', parent: open.at(-1)?.name }),
  );
  parser.on('text', (text) => {
    const element = open.at(-1);
    if (element && ['t', 'v', 'f'].includes(element.name)) element.text += text;
  });
  parser.on('closetag', () => closed.push(open.pop() as Element));
  const decoder = new TextDecoder();
  try {
    for await (const chunk of (await openPart(path, part)) ?? []) {
      parser.write(decoder.decode(chunk, { stream: true }));
      yield* closed.splice(0);
    }
  } catch (error) {
    throw unreadable((error as Error).message.slice(0, 100));
  }
}

export async function targetsOf(path: string, part: string): Promise<Map<string | undefined, string>> {
  const targets = new Map<string | undefined, string>();
  for await (const { attributes } of elementsOf(path, part.replace(/[^/]+$/, '_rels/$&.rels')))
    targets.set(attributes.Id, attributes.Target ?? '');
  return targets;
}
