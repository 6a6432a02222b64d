import { pipeline } from 'node:stream';
import { CsvError, type Info, parse } from 'csv-parse';
import { parse as parseWhole } from 'csv-parse/sync';
import { AndanteError } from '../errors.js';
import { unguardFormula } from './formulas.js';
import { limitError, mostOf } from './limits.js';
import { linkIn } from './link-formula.js';
import type { Row } from './row.js';
import type { Spool } from './spool.js';

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_CHARACTERS = 64 * 1024;
const LENIENT = {
  bom: true,
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  record_delimiter: ['\r\n', '\n', '\r'],
  // The parser counts bytes, of which a character takes up to three.
  max_record_size: 3 * mostOf('rowCharacters'),
  // What lies past the last column that is allowed comes as one cell, so a line of commas costs no more than its length.
  ignore_last_delimiters: mostOf('columns') + 1,
};

/** How much like a table the text looks with this separator: many rows, of one width. */
function fitOf(sample: string, delimiter: string): number {
  const rows: string[][] = parseWhole(sample, {
    ...LENIENT,
    delimiter,
    skip_records_with_error: true,
    to: 50,
  });
  const widths = rows.map((row) => row.length).filter((width) => width > 1);
  return Math.max(
    0,
    ...widths.map(
      (width) => widths.length + 2 * widths.filter((other) => other === width).length + width / 1000,
    ),
  );
}

/** A text file may have a link's formula where a workbook has the link. */
function rowOf(record: string[]): Row {
  const links: Record<number, string> = {};
  const cells = record.map((cell, column) => {
    const found = cell.startsWith('=') ? linkIn(cell) : undefined;
    if (found) links[column] = found.link;
    return found ? (found.label ?? found.link) : unguardFormula(cell);
  });
  return { cells, links };
}

function explained(error: CsvError, rowsRead: number): AndanteError {
  const { message } = limitError('rowCharacters');
  const row = (rowsRead + 1).toLocaleString('en');
  return error.code === 'CSV_MAX_RECORD_SIZE'
    ? new AndanteError('too_large', message, `Shorten row ${row}, or close the quotation mark that it opens.`)
    : new AndanteError(
        'invalid_file',
        `Row ${row} of the file has a quotation mark that is never closed.`,
        'Fix that row, or save the file again from a spreadsheet.',
      );
}

/** Reads CSV, TSV or plain lines. The separator is the one that fits the start of the file. */
export async function readDelimited(text: AsyncIterable<string>, start: string, spool: Spool): Promise<void> {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(start)?.[1];
  // The commas of a Sales Navigator URL separate nothing.
  const sample = start.slice(0, SAMPLE_CHARACTERS).replace(/(AC[ow]A[\w-]{35}),\w*,[\w-]*/g, '$1');
  const fits = SEPARATORS.map((separator) => fitOf(sample, separator));
  const best = Math.max(...fits);
  const delimiter = declared ?? SEPARATORS.find((_, at) => best > 0 && fits[at] === best) ?? '\t';
  const parser = parse({
    ...LENIENT,
    delimiter,
    ltrim: delimiter !== '\t',
    from_line: declared ? 2 : 1,
    info: true,
  });
  const table = spool.addTable();
  pipeline(text, parser, () => {});
  try {
    for await (const { record, info } of parser as AsyncIterable<{ record: string[]; info: Info }>) {
      // A spreadsheet may pad each row with thousands of empty cells.
      if (record[mostOf('columns')]?.replaceAll(delimiter, '') === '') record.pop();
      table.add({ ...rowOf(record), number: info.records + info.empty_lines });
    }
  } catch (error) {
    throw error instanceof CsvError ? explained(error, parser.info.records + parser.info.empty_lines) : error;
  }
}
