import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { AndanteError } from '../errors.js';
import { nameKey, storableText } from '../text.js';
import { delimitedRows } from './delimited.js';
import { ASSUMED_ENCODING, assertNotDamagedUtf8, decodedText, unicodeEncodingOf } from './encoding.js';
import { unguardFormula } from './formulas.js';
import { jsonRows } from './json-table.js';
import { linkIn } from './link-formula.js';
import type { Row } from './row.js';
import type { Upload } from './upload.js';
import { sheetsOf } from './workbook/sheets.js';

/** Rows of cells, which can be read any number of times. */
export type Table = () => AsyncIterable<Row>;

export interface OpenedFile {
  /** A workbook has one for each sheet. */
  tables: Table[];
  warnings: string[];
}

const START_BYTES = 64 * 1024;
/** How far down a header may lie, under titles and notes. */
const ROWS_TO_SURVEY = 200;

const OTHER_FORMATS = {
  d0cf11e0: 'an old or password-protected Excel file',
  '25504446': 'a PDF',
  '1f8b': 'a gzip archive',
  '89504e47': 'a picture',
  ffd8ff: 'a picture',
};

/** A text file may have a link's formula where a workbook has the link. */
function withLinks(cells: string[]): Row {
  const links: string[] = [];
  for (const [column, cell] of cells.entries()) {
    const found = cell.startsWith('=') ? linkIn(cell) : undefined;
    if (found) [cells[column], links[column]] = [found.label ?? found.link, found.link];
  }
  return { cells, links };
}

function cleaned(source: () => AsyncIterable<string[] | Row> | string[][], unguard = unguardFormula): Table {
  return async function* () {
    for await (const given of source()) {
      const row = Array.isArray(given) ? withLinks([...given]) : given;
      yield {
        ...row,
        cells: row.cells.map((cell) => storableText(unguard(cell)).replace(/\r\n?/g, '\n').trim()),
      };
    }
  };
}

/** Tells a file's format, encoding and separator from its bytes, whatever it is called. */
export async function openTables({ path, size }: Upload, givenEncoding?: string): Promise<OpenedFile> {
  const start = await buffer(createReadStream(path, { end: START_BYTES - 1 }));
  const magic = start.toString('hex', 0, 4);
  if (magic === '504b0304')
    return { tables: (await sheetsOf(path)).map((sheet) => cleaned(sheet)), warnings: [] };
  const [, other] = Object.entries(OTHER_FORMATS).find(([mark]) => magic.startsWith(mark)) ?? [];
  if (other)
    throw new AndanteError('invalid_file', `This is ${other}.`, 'Save it as .xlsx or CSV, with no password.');

  const known = (await unicodeEncodingOf(path, start)) ?? givenEncoding;
  if (!known) await assertNotDamagedUtf8(path);
  const encoding = known ?? ASSUMED_ENCODING;
  const warnings = known
    ? []
    : [
        `The file is not Unicode and was read as ${ASSUMED_ENCODING}. If names look wrong, name its encoding with ?encoding=.`,
      ];
  const sample = iconv.decode(start, encoding as Parameters<typeof iconv.decode>[1]);
  if (!/^\s*(\{\s*"|\[\s*["{\]])/.test(sample))
    return { tables: [cleaned(() => delimitedRows(decodedText(path, encoding), sample))], warnings };
  const rows = await jsonRows(decodedText(path, encoding), size);
  return { tables: [cleaned(() => rows, String)], warnings };
}

export async function firstRows(table: Table): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const row of table()) if (rows.push(row) === ROWS_TO_SURVEY) break;
  return rows;
}

export interface NamedRow {
  /** Counted from 1, after the header. */
  row: number;
  get(column: string): string;
}

/** The rows under the header that has all the given columns. */
export async function* namedRows(
  { tables }: OpenedFile,
  required: readonly string[],
  what: string,
): AsyncGenerator<NamedRow> {
  for (const table of tables) {
    const headers = (await firstRows(table)).map(({ cells }) => cells.map(nameKey));
    const at = headers.findIndex((names) => required.every((name) => names.includes(nameKey(name))));
    const header = headers[at];
    if (!header) continue;
    let row = -at - 1;
    for await (const { cells, times } of table()) {
      const at = (column: number): string => times?.[column] ?? cells[column] ?? '';
      if (++row > 0) yield { row, get: (name) => at(header.indexOf(nameKey(name))) };
    }
    return;
  }
  throw new AndanteError(
    'invalid_file',
    `No row has the columns ${required.join(', ')}.`,
    `Send ${what} from LinkedIn's data archive.`,
  );
}
