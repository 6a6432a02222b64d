import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { openTables } from '../../../core/files/table.js';
import { withBytesOnDisk } from '../../../core/files/upload.js';
import { parseYaml } from '../../../core/files/yaml.js';
import { readLeads } from '../../../core/lists/import/rows.js';
import { holdsFor, isStorable, mutatedBytes, mutatedText, unlessRejected } from '../../support/mutations.js';
import { rawWorkbook, workbook, zipOf } from '../../support/workbook.js';

const URL = 'https://www.linkedin.com/in/ada-lind';

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const withTables = (bytes, use) =>
  withBytesOnDisk([Buffer.from(bytes)], async (upload) => use(await openTables(upload)));

const sheetsIn = (bytes) =>
  withTables(bytes, ({ tables }) => Promise.all(tables.map((table) => collect(table.rows()))));

const cellsIn = async (bytes) => (await sheetsIn(bytes)).map((rows) => rows.map(({ cells }) => cells));

const leadsIn = (bytes) =>
  withTables(bytes, async (file) => {
    const { columns, rows } = await readLeads(file, {});
    return { columns, rows: await collect(rows), warnings: file.warnings };
  });

async function expectLeadsOrRejection(bytes) {
  expect(await unlessRejected(() => leadsIn(bytes))).toSatisfy(isStorable);
}

// Cells are trimmed, and one that begins like a formula is read as such, so each has a letter at both ends.
const cell = fc
  .array(fc.constantFrom(...'aé太😀<>&"\',;|\t\n ', '&amp;', '=1'), { maxLength: 8 })
  .map((pieces) => `a${pieces.join('')}z`);
const table = fc
  .integer({ min: 1, max: 30 })
  .chain((width) =>
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 4 }),
  );

describe('a workbook', () => {
  const sample = workbook([
    ['Name', 'Company', 'Connected On', 'Share', 'Open'],
    [
      { text: 'Ada Lind', link: URL },
      { text: 'Velmora', formula: 'HYPERLINK("https://linkedin.com/company/"&D2,"Velmora")' },
      { number: 46_461, format: 14 },
      { number: 0.125, format: '# ?/?;[Red]0.0%' },
      { text: 'Go', formula: `HYPERLINK(CONCAT("${URL}",""),"Go")` },
    ],
    ['No Link'],
  ]);
  const parts = Object.entries(unzipSync(sample)).map(([name, bytes]) => [name, strFromU8(bytes)]);
  const withPart = (name, xml) => zipOf({ ...Object.fromEntries(parts), [name]: xml });

  test('reads back as it was written', () =>
    holdsFor(
      fc.array(table, { minLength: 1, maxLength: 3 }),
      async (sheets) => expect(await cellsIn(workbook(...sheets))).toEqual(sheets),
      20,
    ));

  test('with a damaged zip is read or rejected', () =>
    holdsFor(mutatedBytes(sample), expectLeadsOrRejection, 40));

  test('with one byte overwritten is read or rejected', () =>
    holdsFor(
      fc.tuple(fc.noBias(fc.nat(sample.length - 1)), fc.constantFrom(0, 1, 8, 0x80, 0xff)),
      ([at, byte]) => expectLeadsOrRejection(sample.with(at, byte)),
      40,
    ));

  test('with damaged XML is read or rejected', () =>
    holdsFor(
      fc.oneof(...parts.map(([name, xml]) => mutatedText(xml).map((damaged) => withPart(name, damaged)))),
      expectLeadsOrRejection,
      40,
    ));

  test('with any value in an attribute or a cell is read or rejected', () => {
    const places = parts.flatMap(([name, xml]) =>
      [...xml.matchAll(/(?<==")[^"]*(?=")|(?<=<[vtf]\b[^>]*>)[^<]+/g)].map((found) => ({ name, xml, found })),
    );
    const values = ['', 'x', '-1', '0', '1.5', '1e308', '1e400', '_xD800_', '_x0000_', 'XFD1', '__proto__'];
    return holdsFor(
      fc.tuple(fc.constantFrom(...places), fc.constantFrom(...values)),
      ([{ name, xml, found }, value]) =>
        expectLeadsOrRejection(
          withPart(name, xml.slice(0, found.index) + value + xml.slice(found.index + found[0].length)),
        ),
      80,
    );
  });

  test.each(['x', '1e400', '-1'])('whose row has the number "%s" counts that row itself', async (number) => {
    const row = (r) => `<row r="${r}"><c t="inlineStr"><t>a</t></c></row>`;
    const [rows] = await sheetsIn(rawWorkbook(row(4) + row(number)));
    expect(rows.map((one) => one.number)).toEqual([4, 5]);
  });
});

describe('a text file', () => {
  const records = [
    { url: URL, name: 'Ada Lind', company: { name: 'Velmora' }, tags: ['a', 'b'], score: 1.5 },
  ];

  test('reads back as it was written, with any separator and line ending', () =>
    holdsFor(
      fc.tuple(table, fc.constantFrom(',', ';', '\t', '|'), fc.constantFrom('\n', '\r\n', '\r')),
      async ([rows, delimiter, ending]) => {
        const text = stringify(rows, { delimiter, record_delimiter: ending, quoted_match: /\n/ });
        expect(await cellsIn(`sep=${delimiter}${ending}${text}`)).toEqual([rows]);
      },
      30,
    ));

  test('of JSON arrays reads back as it was written', () =>
    holdsFor(table, async (rows) => expect(await cellsIn(JSON.stringify(rows))).toEqual([rows]), 20));

  test('that is damaged is read or rejected', () =>
    holdsFor(
      mutatedBytes(
        `Name,URL,Company\r\n"Lind, Ada",${URL},Velmora\r\n`,
        `sep=;\nName;Company\n=HYPERLINK("${URL}","Ada");Velmora`,
        `${URL} (via ${URL}-2)\n[Bo](${URL}-3)`,
        JSON.stringify({ data: records }),
        [...records, ...records].map((record) => JSON.stringify(record)).join('\n'),
      ),
      expectLeadsOrRejection,
      100,
    ));

  test.each([...'"\\\0 a'])('whose first line declares the separator %j is read or rejected', (separator) =>
    expectLeadsOrRejection(`sep=${separator}\nURL\n"${URL}"`),
  );
});

test("a campaign file's alias that has no anchor is rejected by name", () => {
  expect(() => parseYaml('text: *Hello')).toThrow(expect.objectContaining({ code: 'invalid_file' }));
});
