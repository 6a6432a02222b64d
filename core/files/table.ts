import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { AndanteError, forPrograms } from '../errors.js';
import { readDelimited } from './delimited.js';
import { decodedText, undecodable } from './encoding.js';
import { beginsLikeJson, readJsonTables } from './json-table.js';
import { mostOf } from './limits.js';
import { lengthOf, type Row } from './row.js';
import { type OpenedFile, Spool, type Table } from './spool.js';
import type { Upload } from './upload.js';
import { readWorkbook } from './workbook/sheets.js';

/** How far down a header may lie, under titles and notes. */
const ROWS_TO_SURVEY = 200;
const CHARACTERS_TO_SURVEY = 1_000_000;

const ENCODING_FIX = forPrograms(
  'Save it as "CSV UTF-8", or name its `encoding`, such as windows-1250 or shift_jis.',
  'Save it as "CSV UTF-8", or choose its encoding.',
);

const OTHER_FORMATS = {
  d0cf11e0: 'an old or password-protected Excel file',
  '25504446': 'a PDF',
  '1f8b': 'a gzip archive',
  '89504e47': 'a picture',
  ffd8ff: 'a picture',
};

async function startOf(text: AsyncIterable<string>): Promise<string> {
  let start = '';
  for await (const part of text) {
    start += part;
    if (start.length > mostOf('rowCharacters')) break;
  }
  return start;
}

async function readText(path: string, encoding: string | undefined, spool: Spool): Promise<void> {
  const text = (): AsyncIterable<string> =>
    decodedText(createReadStream(path), { encoding, fix: ENCODING_FIX });
  const start = await startOf(text());
  // UTF-16 without a byte-order mark can pass for valid UTF-8.
  if (/\0.?\0/s.test(start.slice(0, 20)))
    throw undecodable(
      'The file is in another encoding: line 1 has NUL characters, as UTF-16 and UTF-32 do.',
      ENCODING_FIX,
    );
  if (start.includes('\x1b$B'))
    throw undecodable('The file is in another encoding: it has the escapes of ISO-2022-JP.', ENCODING_FIX);
  await (beginsLikeJson(start) ? readJsonTables : readDelimited)(text(), start, spool);
}

/** Reads a whole file into tables. Its first bytes tell the format, whatever it is called. */
export async function openTables({ path }: Pick<Upload, 'path'>, encoding?: string): Promise<OpenedFile> {
  const magic = (await buffer(createReadStream(path, { end: 3 }))).toString('hex');
  const [, other] = Object.entries(OTHER_FORMATS).find(([mark]) => magic.startsWith(mark)) ?? [];
  if (other)
    throw new AndanteError('invalid_file', `This is ${other}.`, 'Save it as .xlsx or CSV, with no password.');
  const spool = new Spool(path);
  await (magic === '504b0304' ? readWorkbook(path, spool) : readText(path, encoding, spool));
  return spool;
}

export async function firstRows(table: Table): Promise<Row[]> {
  const rows: Row[] = [];
  let characters = 0;
  for await (const row of table.rows()) {
    characters += lengthOf(row);
    if (rows.push(row) === ROWS_TO_SURVEY || characters > CHARACTERS_TO_SURVEY) break;
  }
  return rows;
}

/** A table's name as reports give it, which they do only for a file that has several. */
export function sheetName({ tables }: OpenedFile, table: Table): string | undefined {
  return tables.length > 1 ? (table.name ?? String(tables.indexOf(table) + 1)) : undefined;
}

export function skippedSheetWarning(file: OpenedFile, table: Table, cause: string): string {
  const rows = `${table.rowCount.toLocaleString('en')} ${table.rowCount === 1 ? 'row' : 'rows'}`;
  return `The sheet "${sheetName(file, table) ?? table.name}" (${rows}) was skipped, because ${cause}.`;
}
