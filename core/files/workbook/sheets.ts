import { storableText } from '../../text.js';
import { unguardFormula } from '../formulas.js';
import { assertWithin } from '../limits.js';
import type { Spool, SpooledTable } from '../spool.js';
import { type Archive, unreadable, withArchive } from './archive.js';
import { numberFormatsOf, type ShowNumber } from './formats.js';
import { FormulaLinks, linksOf, placeOf } from './links.js';
import {
  type Element,
  isText,
  joined,
  readPart,
  readSupportingPart,
  relationsOf,
  targetsOf,
} from './parts.js';
import { SHARED_STRINGS, sharedStringsOf } from './shared-strings.js';

const INDEX = 'xl/workbook.xml';

interface Workbook {
  archive: Archive;
  stringAt(index: number): string;
  showNumber: ShowNumber;
  /** Counts a cell or a row, even an empty one that no table gets. */
  countElement(): void;
}

interface Sheet {
  name: string | undefined;
  isHidden: boolean;
  part: string;
}

const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_whole, code) => String.fromCharCode(Number.parseInt(code, 16)));
const isTrue = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

function shown(
  { attributes: { t: type, s: style } }: Element,
  value: string,
  workbook: Workbook,
): ReturnType<ShowNumber> {
  if (value === '' || type === 'e') return { text: '' };
  if (type === 's') return { text: unescaped(workbook.stringAt(Number(value))) };
  if (type === 'b') return { text: isTrue(value) ? 'TRUE' : 'FALSE' };
  return type === 'str' || type === 'inlineStr'
    ? { text: unescaped(value) }
    : workbook.showNumber(value, Number(style ?? 0));
}

/** Visits only the cells that are there, since a row may have one value far to its right. */
function withoutGaps(sparse: readonly string[]): string[] {
  const cells = new Array<string>(sparse.length).fill('');
  for (const [column, cell] of Object.entries(sparse)) cells[Number(column)] = unguardFormula(cell);
  return cells;
}

/** A row while its cells are being read. */
class OpenRow {
  readonly cells: string[] = [];
  readonly times: Record<number, string> = {};
  readonly formulas = new Map<number, Element>();
  #column = -1;
  #characters = 0;

  put(
    reference: string | undefined,
    { text, time }: ReturnType<ShowNumber>,
    formula: Element | undefined,
  ): void {
    this.#column = placeOf(reference)?.column ?? this.#column + 1;
    if (!text && !formula) return;
    this.#characters += text.length + (formula?.text.length ?? 0);
    assertWithin('columns', this.#column + 1);
    assertWithin('rowCharacters', this.#characters);
    if (text) this.cells[this.#column] = text;
    if (time) this.times[this.#column] = time;
    if (formula) this.formulas.set(this.#column, formula);
  }
}

async function readSheet(workbook: Workbook, part: string, table: SpooledTable): Promise<void> {
  const linksInRow = await linksOf(workbook.archive, part);
  const formulaLinks = new FormulaLinks();
  let row = new OpenRow();
  let number = 0;
  let value = '';
  let formula: Element | undefined;

  function endRow({ attributes }: Element): void {
    const { cells, times, formulas } = row;
    number = /^\d{1,9}$/.test(attributes.r ?? '') ? Number(attributes.r) : number + 1;
    formulaLinks.remember(number, cells);
    if (cells.length + formulas.size === 0) return;
    const links = linksInRow(number);
    for (const [column, element] of formulas) {
      const found = formulaLinks.linkOf(element, number, cells);
      if (!found) continue;
      links[column] = storableText(found.link);
      // A program that wrote the formula may have stored no result.
      if (!cells[column] || cells[column] === '0') cells[column] = found.label ?? found.link;
    }
    const isHidden = isTrue(attributes.hidden) || attributes.ht === '0';
    if (cells.length > 0)
      table.add({
        number,
        cells: withoutGaps(cells),
        links,
        times,
        isHidden,
      });
  }

  await readPart(workbook.archive, part, (element) => {
    if (element.name === 'v' || isText(element)) value = joined(value, element.text);
    else if (element.name === 'f') formula = element;
    else if (element.name === 'c') {
      workbook.countElement();
      row.put(element.attributes.r, shown(element, value, workbook), formula);
      value = '';
      formula = undefined;
    } else if (element.name === 'row') {
      workbook.countElement();
      endRow(element);
      row = new OpenRow();
    }
  });
}

async function readIndex(archive: Archive): Promise<{ sheets: Sheet[]; countsFrom1904: boolean }> {
  if (archive.unpackedMb(INDEX) === undefined)
    throw unreadable(
      `it is a zip archive of ${archive.fileCount} ${archive.fileCount === 1 ? 'file' : 'files'}`,
    );
  const targets = await targetsOf(archive, INDEX);
  const sheets: Sheet[] = [];
  let countsFrom1904 = false;
  await readSupportingPart(archive, INDEX, ({ name, attributes }) => {
    if (name === 'workbookPr') countsFrom1904 ||= isTrue(attributes.date1904);
    if (name !== 'sheet') return;
    const target = targets.get(attributes['r:id']) ?? '';
    const part = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
    const isHidden = (attributes.state ?? 'visible') !== 'visible';
    // Excel leaves hidden sheets without a part behind for old macro modules.
    if (!target && isHidden) return;
    if (archive.unpackedMb(part) === undefined)
      throw unreadable(`sheet ${sheets.length + 1} is missing from it`);
    assertWithin('tables', sheets.push({ name: attributes.name, isHidden, part }));
  });
  if (sheets.length === 0) throw unreadable('it has no sheet');
  return { sheets, countsFrom1904 };
}

/** Reads each sheet of a workbook in order, hidden ones included. */
export function readWorkbook(path: string, spool: Spool): Promise<void> {
  return withArchive(path, async (archive) => {
    const { sheets, countsFrom1904 } = await readIndex(archive);
    const parts = [SHARED_STRINGS, ...sheets.flatMap(({ part }) => [part, relationsOf(part)])];
    assertWithin(
      'unpackedMb',
      parts.reduce((sum, part) => sum + (archive.unpackedMb(part) ?? 0), 0),
    );
    let elements = 0;
    const workbook: Workbook = {
      archive,
      stringAt: await sharedStringsOf(archive),
      showNumber: await numberFormatsOf(archive, countsFrom1904),
      countElement: () => assertWithin('cells', ++elements),
    };
    for (const sheet of sheets) await readSheet(workbook, sheet.part, spool.addTable(sheet));
  });
}
