import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { AndanteError } from '../errors.js';

// Spreadsheet libraries load a whole workbook, and drop the links that sheets of leads often hide behind a name.

const LARGEST_PART_MB = 400;
const MOST_COLUMNS = 500;

/** An element as it closes, with the text directly inside it. */
interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  parent: string | undefined;
}

function unreadable(why: string): AndanteError {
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

async function* elementsOf(path: string, part: string): AsyncGenerator<Element> {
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

async function targetsOf(path: string, part: string): Promise<Map<string | undefined, string>> {
  const targets = new Map<string | undefined, string>();
  for await (const { attributes } of elementsOf(path, part.replace(/[^/]+$/, '_rels/$&.rels')))
    targets.set(attributes.Id, attributes.Target ?? '');
  return targets;
}

/** `rPh` holds a reading aid, which is no part of the text. */
const isText = ({ name, parent }: Element): boolean => name === 't' && parent !== 'rPh';
const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_whole, code) => String.fromCharCode(Number.parseInt(code, 16)));
const isProfileLink = (url: string | undefined): url is string =>
  /linkedin\.com\/(in|sales\/lead)\//i.test(url ?? '');

async function sharedStringsOf(path: string): Promise<string[]> {
  const strings = [''];
  for await (const element of elementsOf(path, 'xl/sharedStrings.xml')) {
    if (isText(element)) strings[strings.length - 1] += element.text;
    else if (element.name === 'si') strings.push('');
  }
  return strings;
}

function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]+/.exec(reference ?? '')?.[0];
  return letters === undefined
    ? undefined
    : [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** A sheet lists its links after its rows, so they take a pass of their own. */
async function surveySheet(
  path: string,
  part: string,
): Promise<{ width: number; links: Map<string | undefined, string> }> {
  const targets = await targetsOf(path, part);
  const links = new Map<string | undefined, string>();
  let [width, column] = [0, -1];
  for await (const { name, attributes } of elementsOf(path, part)) {
    const target = name === 'hyperlink' ? targets.get(attributes['r:id']) : undefined;
    if (isProfileLink(target)) links.set(/\d+/.exec(attributes.ref ?? '')?.[0], target);
    if (name === 'row') column = -1;
    if (name === 'c') column = columnOf(attributes.r) ?? column + 1;
    width = Math.max(width, column + 1);
  }
  return { width: Math.min(width, MOST_COLUMNS), links };
}

/** A profile link behind a cell's text comes as one more column, with no name. */
async function* rowsOf(path: string, part: string, strings: readonly string[]): AsyncGenerator<string[]> {
  const { width, links } = await surveySheet(path, part);
  let [row, value, column]: [string[], string, number] = [[], '', -1];
  for await (const element of elementsOf(path, part)) {
    const { name, attributes, text } = element;
    const link =
      name === 'row'
        ? links.get(attributes.r)
        : name === 'f'
          ? /HYPERLINK\("([^"]+)"/i.exec(text)?.[1]
          : undefined;
    if (isProfileLink(link)) row[width] = link;
    if (name === 'v' || isText(element)) value += text;
    if (name === 'c') {
      column = columnOf(attributes.r) ?? column + 1;
      if (column < width && value !== '' && attributes.t !== 'e')
        row[column] = unescaped(attributes.t === 's' ? (strings[Number(value)] ?? '') : value);
      value = '';
    }
    if (name !== 'row') continue;
    if (row.length > 0) yield Array.from(row, (cell) => cell ?? '');
    [row, column] = [[], -1];
  }
}

/** Each visible sheet of a workbook, in order. */
export async function sheetsOf(path: string): Promise<(() => AsyncIterable<string[]>)[]> {
  const [targets, strings] = [await targetsOf(path, 'xl/workbook.xml'), await sharedStringsOf(path)];
  const parts: string[] = [];
  for await (const { name, attributes } of elementsOf(path, 'xl/workbook.xml')) {
    const target =
      name === 'sheet' && (attributes.state ?? 'visible') === 'visible'
        ? targets.get(attributes['r:id'])
        : undefined;
    if (target) parts.push(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  }
  if (parts.length === 0) throw unreadable('it has no sheet');
  return parts.map((part) => () => rowsOf(path, part, strings));
}
