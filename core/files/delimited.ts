import { pipeline } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseWhole } from 'csv-parse/sync';
import { AndanteError } from '../errors.js';

const SEPARATORS = [',', ';', '\t', '|'];
const LENIENT = {
  bom: true,
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  record_delimiter: ['\r\n', '\n', '\r'],
  max_record_size: 1_000_000,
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

export async function* delimitedRows(text: AsyncIterable<string>, start: string): AsyncGenerator<string[]> {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(start)?.[1];
  // The commas of a Sales Navigator address separate nothing.
  const sample = start.replace(/(AC[ow]A[\w-]{35}),\w*,[\w-]*/g, '$1');
  const fits = SEPARATORS.map((separator) => fitOf(sample, separator));
  const best = Math.max(...fits);
  const delimiter = declared ?? (best > 0 ? SEPARATORS[fits.indexOf(best)] : '\t');
  const parser = parse({ ...LENIENT, delimiter, ltrim: delimiter !== '\t', from_line: declared ? 2 : 1 });
  pipeline(text, parser, () => {});
  try {
    yield* parser;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new AndanteError(
      'invalid_file',
      `The file cannot be read after its first ${parser.info.records} rows: a quotation mark is never closed, or a row is longer than 1 MB.`,
      'Mend the next row, or save the file again from a spreadsheet.',
    );
  }
}
