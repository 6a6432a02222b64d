import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { rawWorkbook, workbook, zipOf } from '../../support/workbook.js';

const HEAP_MB = 160;
const RESIDENT_MB = 500;
const folder = mkdtempSync(join(tmpdir(), 'andante-limits-'));
afterAll(() => rmSync(folder, { recursive: true }));

const URL = 'https://www.linkedin.com/in/a-1';
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const text = (value, reference) => `<c ${reference ? `r="${reference}" ` : ''}t="str"><v>${value}</v></c>`;
const strings = (...all) => ({
  'xl/sharedStrings.xml': `<sst>${all.map((one) => `<si><t>${one}</t></si>`).join('')}</sst>`,
});
const SHARED = '<c t="s"><v>0</v></c>';
const LINK = {
  'xl/_rels/sheet.xml.rels': `<Relationships><Relationship Id="r0" Target="${URL}"/></Relationships>`,
};

/** A zip that says of its sheet that it unpacks to this size. */
function declaring(size, zip) {
  const bytes = Buffer.from(zip);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/sheet.xml') - 22);
  return bytes;
}

/** Reads a file with the built code, in a process that dies if it takes more memory than the cap. */
async function readUnderCap(kind, content) {
  const path = join(mkdtempSync(join(folder, 'case-')), 'file');
  writeFileSync(path, content);
  const { stdout } = await promisify(execFile)(process.execPath, [
    `--max-old-space-size=${HEAP_MB}`,
    'test/support/read-file.mjs',
    kind,
    path,
  ]);
  const { residentMb, ...result } = JSON.parse(stdout);
  expect(residentMb).toBeLessThan(RESIDENT_MB);
  return result;
}

test.each([
  [
    'JSON with a wide record and many empty ones',
    '20,000,000 cells',
    () =>
      `[${JSON.stringify(Object.fromEntries(many(500, (at) => [`k${at}`, 1])))}${',{}'.repeat(1_300_000)}]`,
  ],
  ['JSON with many empty records', '1,048,576 rows', () => `[{"a":1}${',{}'.repeat(5_000_000)}]`],
  [
    'JSON Lines with a new key on each',
    '1,000 columns',
    () => many(50_000, (at) => `{"k${at}":1}`).join('\n'),
  ],
  ['deep JSON', '100 levels', () => '{"a":'.repeat(1_000_000)],
  ['JSON with one long string', '100,000 characters', () => `["${'\\n'.repeat(10_000_000)}"]`],
  [
    'JSON with one long array in a record',
    '100,000 characters',
    () => `[{"a":[${'1,2,'.repeat(2_500_000)}1]}]`,
  ],
  [
    'JSON with long nested keys',
    '100,000 characters',
    () => `[${`{"${'k'.repeat(90_000)}":`.repeat(5)}{${many(900, (at) => `"${at}":1`)}}${'}'.repeat(5)}]`,
  ],
  [
    'JSON with many arrays',
    '200 sheets',
    () => JSON.stringify(Object.fromEntries(many(5000, (at) => [at, [URL]]))),
  ],
  ['a line of commas', '100,000 characters', () => `URL,a\n${','.repeat(40_000_000)}`],
  ['a wide TSV', '1,000 columns', () => `${URL}${'\ta'.repeat(5000)}`],
  [
    'a wide header over short rows',
    '20,000,000 cells',
    () => `URL,${many(900, (at) => `c${at}`)}\n${`${URL}\n`.repeat(30_000)}`,
  ],
  [
    'long names over short values',
    '300,000,000 characters',
    () =>
      `URL,${many(200, (at) => `${at}`.padEnd(100, 'n'))}\n${`${URL}${',1'.repeat(200)}\n`.repeat(15_000)}`,
  ],
  [
    'a shared string in many rows',
    '300,000,000 characters',
    () => rawWorkbook(`<row>${SHARED.repeat(3)}</row>`.repeat(10_000), strings('x'.repeat(32_000))),
  ],
  [
    'a shared string across a row',
    '100,000 characters',
    () => rawWorkbook(`<row>${SHARED.repeat(1000)}</row>`, strings('ж'.repeat(90_000))),
  ],
  ['a far-away cell', '1,000 columns', () => rawWorkbook(`<row>${text(URL)}${text('x', 'XFD1')}</row>`)],
  [
    'far-away cells in many rows',
    '20,000,000 cells',
    () => rawWorkbook(`<row>${text('x', 'ALL1')}</row>`.repeat(100_000)),
  ],
  [
    'many links over one cell',
    '1,000 columns',
    () =>
      rawWorkbook(`<row>${text('x')}</row>${'<hyperlink ref="A1:A999999" r:id="r0"/>'.repeat(5000)}`, LINK),
  ],
  [
    'many number formats',
    '1,000 number formats',
    () =>
      rawWorkbook('', {
        'xl/styles.xml': `<s><numFmts>${many(5000, (at) => `<numFmt numFmtId="${at}" formatCode="0${at}"/>`).join('')}</numFmts></s>`,
      }),
  ],
  ['deep XML', '100 levels', () => rawWorkbook('<a>'.repeat(2_000_000))],
  ['XML with one long text', '100,000 characters', () => rawWorkbook(' '.repeat(10_000_000))],
  ['a zip bomb', '500 MB', () => declaring(4e9, rawWorkbook(' '.repeat(1000)))],
  ['a zip of many files', '10,000 files', () => zipOf(Object.fromEntries(many(10_001, (at) => [at, ''])))],
  ['a workbook of many sheets', '200 sheets', () => workbook(...many(201, () => [[URL]]))],
])('%s is refused at %s', async (_name, limit, make) => {
  expect(await readUnderCap('leads', make())).toEqual({
    code: 'too_large',
    message: expect.stringContaining(limit),
  });
});

test.each([
  ['har', '100 levels', () => `{"log":{"entries":${'['.repeat(5_000_000)}`],
  ['har', '1,048,576 rows', () => `{"log":{"entries":[{}${',{}'.repeat(10_000_000)}]}}`],
  ['campaign', '100 levels', () => `steps: ${'['.repeat(300)}${']'.repeat(300)}`],
  ['campaign', '100 levels', () => 'steps: &a [*a]'],
  ['campaign', '100,000 words', () => `steps: ${'['.repeat(900_000)}`],
  ['campaign', '100 levels', () => `steps: ${'['.repeat(20_000)}${']'.repeat(20_000)}`],
  ['campaign', '1,000,000 characters', () => '#'.repeat(2_000_000)],
  ['cookies', '1,000,000 characters', () => 'a=1; '.repeat(1_000_000)],
  [
    'campaign',
    '100 uses',
    () => `a0: &a0 [x]\n${many(30, (at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join('\n')}`,
  ],
])('a %s file is refused at %s', async (kind, limit, make) => {
  expect(await readUnderCap(kind, make())).toEqual({
    code: 'too_large',
    message: expect.stringContaining(limit),
  });
});

test.each([
  ['nested arrays', `${'['.repeat(490_000)}${']'.repeat(490_000)}`],
  ['empty records', `[{}${',{}'.repeat(330_000)}]`],
  ['many pairs', `li_at=a; ${many(100_000, (at) => `c${at}=1`).join(';')}`],
])('a cookie file of %s is refused', async (_name, file) => {
  expect(await readUnderCap('cookies', file)).toMatchObject({ code: 'invalid_cookies' });
});

test('a link over a whole far-away column costs nothing', async () => {
  const file = rawWorkbook(`<row>${text('x', 'SF1')}</row><hyperlink ref="SF1:SF1048576" r:id="r0"/>`, LINK);
  expect(await readUnderCap('leads', file)).toEqual({ count: 1 });
});

test('a file of 100,000 rows and 60 columns is read', { timeout: 300_000 }, async () => {
  const header = ['LinkedIn URL', ...many(59, (at) => `Custom property ${at}`)];
  const rows = many(100_000, (row) => `${URL}${row}${`,value ${row}`.repeat(59)}`);
  expect(await readUnderCap('leads', [header, ...rows].join('\n'))).toEqual({ count: 100_000 });
});
