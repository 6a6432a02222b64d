import { SaxesParser } from 'saxes';
import { decodedText } from '../encoding.js';
import { assertWithin } from '../limits.js';
import { type Archive, asUnreadable } from './archive.js';

// Spreadsheet libraries load a whole workbook, and drop the links that sheets of leads often hide behind a name.

/** An element as it closes, with the text directly inside it. */
export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  parent: string | undefined;
}

/** A character reference such as `&#1078;` takes several characters of the file. */
const LONGEST_ESCAPE = 8;

export async function readPart(
  archive: Archive,
  part: string,
  onElement: (element: Element) => void,
): Promise<void> {
  const open: Element[] = [];
  // The parser holds on to all that it reads between two tags.
  let pending = 0;
  const takeText = (text: string): void => {
    const element = open.at(-1);
    if (element && ['t', 'v', 'f'].includes(element.name)) element.text = joined(element.text, text);
  };
  const parser = new SaxesParser();
  parser.on('text', takeText);
  parser.on('cdata', takeText);
  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      text: '',
      parent: open.at(-1)?.name,
    };
    assertWithin('nesting', open.push(element));
  });
  parser.on('closetag', () => {
    pending = 0;
    onElement(open.pop() as Element);
  });
  try {
    const bytes = await archive.open(part);
    if (!bytes) return;
    for await (const text of decodedText(bytes, { fix: 'Save it again from a spreadsheet.' })) {
      pending += text.length;
      parser.write(text);
      assertWithin('rowCharacters', pending / LONGEST_ESCAPE);
    }
    parser.close();
  } catch (error) {
    throw asUnreadable(error);
  }
}

/** A cell's text may come in any number of pieces. */
export function joined(text: string, piece: string): string {
  assertWithin('rowCharacters', text.length + piece.length);
  return text + piece;
}

/** `rPh` holds a reading aid, which is no part of the text. */
export const isText = ({ name, parent }: Element): boolean => name === 't' && parent !== 'rPh';

/** For a part whose contents stay in memory while the sheets are read. */
export function readSupportingPart(
  archive: Archive,
  part: string,
  onElement: (element: Element) => void,
): Promise<void> {
  assertWithin('supportingMb', archive.unpackedMb(part) ?? 0);
  return readPart(archive, part, onElement);
}

export const relationsOf = (part: string): string => part.replace(/[^/]+$/, '_rels/$&.rels');

export async function targetsOf(archive: Archive, part: string): Promise<Map<string | undefined, string>> {
  const targets = new Map<string | undefined, string>();
  await readSupportingPart(archive, relationsOf(part), ({ attributes }) => {
    if (attributes.Target)
      assertWithin('supportingItems', targets.set(attributes.Id, attributes.Target).size);
  });
  return targets;
}
