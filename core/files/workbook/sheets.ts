import { linkIn } from '../link-formula.js';
import type { Row } from '../row.js';
import { numberFormatsOf, type ShowNumber } from './formats.js';
import { type Element, elementsOf, targetsOf, unreadable } from './parts.js';

const MOST_COLUMNS = 500;
/** Formulas can refer to their own row, and to these first ones, where a sheet keeps its constants. */
const ROWS_REMEMBERED = 20;
const MOST_LINKED_CELLS = 2_000_000;

interface Workbook {
  path: string;
  strings: readonly string[];
  showNumber: ShowNumber;
}

/** `rPh` holds a reading aid, which is no part of the text. */
const isText = ({ name, parent }: Element): boolean => name === 't' && parent !== 'rPh';
const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_whole, code) => String.fromCharCode(Number.parseInt(code, 16)));
const isTrue = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

async function sharedStringsOf(path: string): Promise<string[]> {
  const strings = [''];
  for await (const element of elementsOf(path, 'xl/sharedStrings.xml')) {
    if (isText(element)) strings[strings.length - 1] += element.text;
    else if (element.name === 'si') strings.push('');
  }
  return strings;
}

function placeOf(reference: string | undefined): { column: number; row: number } | undefined {
  const [, letters, row] = /^\$?([A-Z]{1,3})\$?(\d+)$/.exec(reference ?? '') ?? [];
  if (!letters) return undefined;
  return {
    column: [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1,
    row: Number(row),
  };
}

/** By row and column. A sheet lists its links after its rows, so they take a pass of their own. */
async function linksOf(path: string, part: string): Promise<Map<number, string[]>> {
  const [targets, links] = [await targetsOf(path, part), new Map<number, string[]>()];
  if (targets.size === 0) return links;
  let room = MOST_LINKED_CELLS;
  for await (const { name, attributes } of elementsOf(path, part)) {
    const target = name === 'hyperlink' ? targets.get(attributes['r:id']) : undefined;
    const [from, to = from] = target ? (attributes.ref ?? '').split(':').map(placeOf) : [];
    if (!target || !from || !to || from.column >= MOST_COLUMNS) continue;
    for (let row = from.row; row <= to.row && room-- > 0; row++)
      links.set(row, Object.assign(links.get(row) ?? [], { [from.column]: target }));
  }
  return links;
}

function shown(
  { attributes: { t: type, s: style } }: Element,
  value: string,
  workbook: Workbook,
): ReturnType<ShowNumber> {
  if (value === '' || type === 'e') return { text: '' };
  if (type === 's') return { text: unescaped(workbook.strings[Number(value)] ?? '') };
  if (type === 'b') return { text: isTrue(value) ? 'TRUE' : 'FALSE' };
  return type === 'str' || type === 'inlineStr'
    ? { text: unescaped(value) }
    : workbook.showNumber(value, Number(style ?? 0));
}

/** A formula that was filled down is stored once, as it reads in its first row. */
interface Formula {
  text: string;
  row: number;
}

async function* rowsOf(workbook: Workbook, part: string): AsyncGenerator<Row> {
  const linksByRow = await linksOf(workbook.path, part);
  const [filled, top] = [new Map<string | undefined, Formula>(), new Map<number, string[]>()];
  let [cells, times, formulas]: [string[], string[], Map<number, Element>] = [[], [], new Map()];
  let [value, column, number] = ['', -1, 0];
  let formula: Element | undefined;
  for await (const element of elementsOf(workbook.path, part)) {
    const { name, attributes } = element;
    if (name === 'v' || isText(element)) value += element.text;
    else if (name === 'f') formula = element;
    else if (name === 'c') {
      column = placeOf(attributes.r)?.column ?? column + 1;
      const { text, time } = shown(element, value, workbook);
      if (column < MOST_COLUMNS && text) cells[column] = text;
      if (column < MOST_COLUMNS && time) times[column] = time;
      if (column < MOST_COLUMNS && formula) formulas.set(column, formula);
      [value, formula] = ['', undefined];
    } else if (name === 'row') {
      number = Number(attributes.r ?? number + 1);
      if (top.size < ROWS_REMEMBERED) top.set(number, cells);
      const links = [...(linksByRow.get(number) ?? [])];
      for (const [
        at,
        {
          text,
          attributes: { si },
        },
      ] of formulas) {
        const own = text ? { text, row: number } : filled.get(si);
        if (own && text && si !== undefined) filled.set(si, own);
        const found =
          own &&
          linkIn(own.text, (reference) => {
            const place = placeOf(reference);
            const row = (place?.row ?? 0) + (/\$\d/.test(reference) ? 0 : number - own.row);
            return (row === number ? cells : top.get(row))?.[place?.column ?? -1];
          });
        if (!found) continue;
        links[at] = found.link;
        // A program that wrote the formula may have stored no result.
        if (!cells[at] || cells[at] === '0') cells[at] = found.label ?? found.link;
      }
      const isHidden = isTrue(attributes.hidden) || attributes.ht === '0';
      if (cells.length > 0) yield { cells: Array.from(cells, (cell) => cell ?? ''), links, times, isHidden };
      [cells, times, formulas, column] = [[], [], new Map(), -1];
    }
  }
}

/** Each visible sheet of a workbook, in order. */
export async function sheetsOf(path: string): Promise<(() => AsyncIterable<Row>)[]> {
  const [targets, strings] = [await targetsOf(path, 'xl/workbook.xml'), await sharedStringsOf(path)];
  const parts: string[] = [];
  let countsFrom1904 = false;
  for await (const { name, attributes } of elementsOf(path, 'xl/workbook.xml')) {
    if (name === 'workbookPr') countsFrom1904 ||= isTrue(attributes.date1904);
    const target =
      name === 'sheet' && (attributes.state ?? 'visible') === 'visible'
        ? targets.get(attributes['r:id'])
        : undefined;
    if (target) parts.push(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  }
  if (parts.length === 0) throw unreadable('it has no sheet');
  const workbook = { path, strings, showNumber: await numberFormatsOf(path, countsFrom1904) };
  return parts.map((part) => () => rowsOf(workbook, part));
}
