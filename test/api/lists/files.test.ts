import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import { encoded } from '../../support/encoded.js';
import { inputBytes, inputText } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';
import { rawWorkbook, workbook, zipOf } from '../../support/workbook.js';

const system = sharedSystem();
const url = (id) => `https://www.linkedin.com/in/${id}`;
const hidden = (rows, state = 'hidden') => Object.assign(rows, { state });
const idsOf = ({ leads }) => leads.map(({ publicId }) => publicId);

async function imported(file, query = '') {
  const user = await system.tenant();
  const report = await user.post(`/lists?${query}`, file);
  return { ...report, leads: await user.all(`/lists/${report.list.id}/leads`, 'leads') };
}

async function banned(file) {
  const user = await system.tenant();
  const report = await user.post('/imports/do-not-contact', file);
  const { entries } = await user.get('/do-not-contact');
  return { ...report, ids: entries.map(({ person }) => person.publicId).sort() };
}

const refusalOf = async (file, path = '/lists') =>
  (await (await system.tenant()).send('POST', path, file)).error;

describe.concurrent('no part of a file is dropped in silence', () => {
  const sheets = [
    [['Read me']],
    [
      ['Name', 'Client', 'Company', 'URL'],
      ['Ada Lind', 'Fennrode', 'Agency', url('a-1')],
    ],
    [
      ['Spring'],
      ['LinkedIn', 'Topic', 'Employer', 'Vorname'],
      [url('a-2'), 'kites', 'Velmora', 'Bo'],
      ['none', '', '', 'Cy'],
    ],
    hidden([['URL'], [url('a-3')]]),
    hidden([[url('a-4')]], 'veryHidden'),
    [
      ['Name', 'Email'],
      ['Di Vale', 'di@mail.example'],
    ],
  ];

  test('each visible sheet of a lead file is read by its own header, and the others are reported', async () => {
    const report = await imported(workbook(...sheets));
    expect(report).toMatchObject({
      list: { fields: ['Client', 'Topic'] },
      leads: [
        { publicId: 'a-1', firstName: 'Ada', company: 'Agency' },
        { publicId: 'a-2', firstName: 'Bo', company: 'Velmora', fields: { Topic: 'kites' } },
      ],
      skipped: [
        { sheet: 'S2', row: 2, reason: 'invalid_profile' },
        { sheet: 'S3', row: 1, reason: 'hidden' },
        { sheet: 'S4', row: 1, reason: 'hidden' },
      ],
    });
    expect(report.warnings.map((warning) => /"(S\d)"/.exec(warning)[1])).toEqual(['S0', 'S3', 'S4', 'S5']);
  });

  test.each(['Client', '2'])('companyColumn=%s does not misread a sheet in another order', async (choice) => {
    const { leads } = await imported(workbook(...sheets), `companyColumn=${choice}`);
    expect(leads.map(({ company }) => company)).toEqual(['Fennrode', 'Velmora']);
  });

  test('a ban file is read whole, hidden sheets included', async () => {
    expect(await banned(workbook(...sheets))).toMatchObject({
      ids: ['a-1', 'a-2', 'a-3', 'a-4'],
      warnings: [expect.stringContaining('"S0"')],
      skipped: [
        { sheet: 'S2', row: 2, reason: 'invalid_profile' },
        { sheet: 'S5', row: 1, reason: 'unknown_email' },
      ],
    });
  });

  test.each([
    ['two arrays', JSON.stringify({ first: [url('a-1')], second: [{ url: url('a-2') }] })],
    [
      'an array after an empty one',
      JSON.stringify({ errors: [], data: { leads: [url('a-1'), url('a-2')] } }),
    ],
    ['arrays of cells', JSON.stringify({ values: [['URL'], [url('a-1')], [url('a-2')]] })],
    ['nested records', JSON.stringify([1, 2].map((at) => ({ person: { linkedin: url(`a-${at}`) } })))],
    [
      'JSON Lines with arrays',
      [1, 2].map((at) => JSON.stringify({ tags: ['follow-up'], url: url(`a-${at}`) })).join('\n'),
    ],
    [
      'CDATA',
      rawWorkbook(
        [1, 2].map((at) => `<row><c t="inlineStr"><t><![CDATA[${url(`a-${at}`)}]]></t></c></row>`).join(''),
      ),
    ],
    ['a column past the 500th', workbook([1, 2].map((at) => [...Array(600).fill(''), url(`a-${at}`)]))],
  ])('%s give everyone', async (_name, file) => {
    expect(idsOf(await imported(file))).toEqual(['a-1', 'a-2']);
    expect((await banned(file)).ids).toEqual(['a-1', 'a-2']);
  });

  test.each([
    ['a second profile column', `LinkedIn,LinkedIn 2\n${url('a-1')},${url('a-2')}`],
    ['two columns of one name', `URL,URL\n${url('a-1')},${url('a-2')}`],
    ['columns by team', `Sales,Other profile\n${url('a-1')},${url('a-2')}`],
    ['a cell beyond the header', `Name,URL\nAda,${url('a-1')},${url('a-2')}`],
    ['a stray quotation mark', `URL,Notes\n${url('a-1')},"ask\n${url('a-2')},5 ft 10"`],
  ])('%s bans both people, and is reported in a lead file', async (_name, file) => {
    expect((await banned(file)).ids).toEqual(['a-1', 'a-2']);
    const report = await imported(file);
    expect([idsOf(report), report.warnings.join()]).toEqual([
      ['a-1'],
      expect.stringMatching(/another person.*row 1/),
    ]);
  });

  test('two URLs in one cell ban both people, and make neither a lead under the one name', async () => {
    const file = `Name,URL\nAda,"${url('a-1')}; ${url('a-2')}"`;
    expect((await banned(file)).ids).toEqual(['a-1', 'a-2']);
    expect(await imported(file)).toMatchObject({ leads: [], skipped: [{ row: 1 }] });
  });

  test('a ban file says that it did not ban the referrers', async () => {
    expect(await banned(`LinkedIn,Referred by\n${url('a-1')},${url('r-1')}`)).toMatchObject({
      ids: ['a-1'],
      warnings: [expect.stringContaining('"Referred by"')],
    });
  });

  const wide = Array.from({ length: 202 }, (_, at) => `c${at}`).join();
  test.each([
    ['cells beyond the header', `URL,Topic\n${url('a-1')},kites,boats`, 'column 3'],
    ['a repeated name', `URL,Topic,Topic\n${url('a-1')},kites,boats`, '"Topic"'],
    ['more than 200 fields', `URL,${wide}\n${url('a-1')},${wide}`, '"c201"'],
    [
      'a list of objects in a record',
      JSON.stringify([{ url: url('a-1'), jobs: [{ at: 'Acme' }] }]),
      '"jobs"',
    ],
  ])('%s is reported', async (_name, file, named) => {
    expect(await imported(file)).toMatchObject({ imported: 1, warnings: [expect.stringContaining(named)] });
  });

  test('a zip of several files is refused whole', async () => {
    const error = await refusalOf(zipOf({ 'a.csv': url('a-1'), 'b.csv': url('a-2') }));
    expect(error).toMatchObject({
      code: 'invalid_file',
      message: expect.stringContaining('zip archive of 2 files'),
    });
  });

  test("each sheet of LinkedIn's archive is read", async () => {
    const user = await system.account();
    const sheet = (id) => [
      ['Sent At', 'Direction', 'inviterProfileUrl', 'inviteeProfileUrl'],
      ['3/4/26, 12:05 AM', 'OUTGOING', url(user.publicId), url(id)],
    ];
    expect(
      await user.post('/imports/invitations', workbook(sheet('a-1'), [['Notes']], sheet('a-2'))),
    ).toMatchObject({
      imported: 2,
      warnings: [expect.stringContaining('"S1"')],
    });
  });
});

describe.concurrent('encodings', () => {
  const file = (name, encoding, mark = '') =>
    encoded(`${mark}First name;URL\r\n${name};${url('a-1')}`, encoding);

  test.each([
    ['Jędrzej', 'windows-1250'],
    ['Дмитрий', 'windows-1251'],
    ['Šárka O’Neil', 'windows-1252'],
    ['太郎', 'shift_jis'],
    ['민준', 'euc-kr'],
    ['Zoë', 'macintosh'],
    ['Ada', 'utf-16be', 1],
  ])('%s in %s is refused until the encoding is named', async (firstName, encoding, line = 2) => {
    expect(await refusalOf(file(firstName, encoding))).toMatchObject({
      code: 'invalid_file',
      message: expect.stringContaining(`line ${line}`),
      action: expect.stringMatching(/CSV UTF-8.*encoding/),
    });
    expect(await imported(file(firstName, encoding), `encoding=${encoding}`)).toMatchObject({
      leads: [{ firstName }],
      warnings: [],
    });
  });

  test.each([
    '/lists/preview',
    '/imports/do-not-contact',
    '/imports/messages',
    '/imports/invitations',
    '/operations/ids',
  ])('%s refuses it too', async (path) => {
    const user = await system.account();
    const bytes =
      path === '/operations/ids'
        ? encoded('{"log":{"entries":["é"]}}', 'windows-1252')
        : inputBytes('excel-windows-1250.csv');
    expect((await user.send('POST', path, bytes)).error.message).toMatch(/not valid UTF-8.*line 1/);
  });

  test('ISO-2022-JP, which passes for UTF-8, is rejected until it is named', async () => {
    const text = `First name;URL\r\n\x1b$BB@O:\x1b(B;${url('a-1')}`;
    expect((await refusalOf(text)).message).toContain('ISO-2022-JP');
    expect((await imported(text, 'encoding=iso-2022-jp')).leads).toMatchObject([{ firstName: '太郎' }]);
  });

  test('a byte-order mark comes before the stated encoding', async () => {
    const { leads } = await imported(file('Jędrzej', 'utf-8', '\ufeff'), 'encoding=windows-1251');
    expect(leads[0].firstName).toBe('Jędrzej');
  });

  test('one bad byte far down refuses the file, also with its encoding named', async () => {
    const bytes = Buffer.concat([Buffer.from(`Zoë;${url('a-1')}\r\n`.repeat(5000)), Buffer.from([0xf6])]);
    expect((await refusalOf(bytes, '/lists?encoding=utf-8')).message).toContain('line 5,001');
  });
});

describe.concurrent('columns', () => {
  const VALUES = {
    first: 'Ilka',
    last: 'Varnwick',
    full: 'Ilka Varnwick',
    company: 'Oakhollow Freight',
    title: 'Head of Sales',
    email: 'ilka@mail.example',
    url: url('a-1'),
    domain: 'oakhollow.example',
    page: 'https://www.linkedin.com/company/oakhollow',
    number: '4815162342',
    other: 'Other Words',
    mrs: 'Mrs',
    slug: 'a-1',
    blank: '',
  };
  const STYLES = {
    'as exported': (name) => name,
    'in capitals': (name) => name.toUpperCase(),
    'in snake case': (name) => name.toLowerCase().replace(/\W+/g, '_'),
    'without spaces': (name) => name.toLowerCase().replaceAll(' ', ''),
  };

  // Each export's columns, with the kind of value that the invented row has there. The names were checked against
  // public code that reads these exports, apart from those of Dux-Soup and Salesforce and the CRMs' own LinkedIn fields.
  test.each(Object.entries(JSON.parse(inputText('export-columns.json'))))('%s', async (_name, columns) => {
    const entries = Object.entries(columns);
    for (const [style, restyle] of Object.entries(STYLES))
      for (const order of [entries, entries.toReversed()]) {
        const { leads } = await imported(
          stringify([order.map(([name]) => restyle(name)), order.map(([, kind]) => VALUES[kind])]),
        );
        const { first: firstName, last: lastName, company, title, email } = VALUES;
        expect(leads, style).toMatchObject([{ publicId: 'a-1', firstName, lastName, company, title, email }]);
      }
  });

  test('evaboot.csv', async () => {
    expect((await imported(inputBytes('evaboot.csv'))).leads).toMatchObject([
      { firstName: 'Ilka', company: 'Oakhollow Freight', title: 'VP, Data Platform', companyId: '99000' },
      { company: 'Heronway Health' },
      { company: 'Brindlewick Logistics' },
    ]);
  });

  test.each([
    'oakhollow.com',
    'https://oakhollow.example',
    '48151',
    '0015g00000XyZabAAF',
    'zcrm_4815162342',
    '6f1c2a9e-77b0-4c1d-9a55-0e2f3b4c5d6e',
  ])('a column of values like %s is no name, company or title', async (value) => {
    const { leads } = await imported(
      `URL,Name,Company,Title,Email,Employer\n${url('a-1')},${Array(4).fill(value)},Velmora`,
    );
    expect(leads).toMatchObject([{ firstName: null, company: 'Velmora', title: null }]);
    expect(leads[0].email).toBeUndefined();
  });
});

describe.concurrent('texts', () => {
  async function textsOf(user, rows, text) {
    const { list } = await user.post('/lists', stringify(rows, { header: true }));
    const { leads } = await user.post('/campaigns/preview', {
      type: 'outreach',
      listId: list.id,
      steps: [{ type: 'message', text }],
    });
    return leads.map(({ texts }) => texts[0]);
  }

  test('a domain or an id among the companies is not sent', async () => {
    const user = await system.account();
    const [known] = await user.friends(1);
    await user.get(`/profile/${known.publicId}`);
    const companies = [
      'heronwaysystems.com',
      'HERONWAY.CO.UK',
      '0015g00000XyZabAAF',
      'Velmora',
      'Plinthly.com',
      'Fennrode',
      'Acme',
      'Apex',
    ];
    const rows = companies.map((company, at) => ({ url: url(`a-${at}`), company }));
    const texts = await textsOf(
      user,
      [{ url: url(known.publicId), company: 'oakhollow.com' }, ...rows],
      '{{company}}',
    );
    expect(known.company.name).toContain(texts[0].text);
    expect(texts.slice(1).map(({ text }) => text)).toEqual([null, null, null, ...companies.slice(3)]);
  });

  test('misread text holds the lead, even with a default or a profile', async () => {
    const user = await system.account();
    const [known] = await user.friends(1);
    await user.get(`/profile/${known.publicId}`);
    const rows = [
      [known.publicId, 'BjÃ¶rn', 'kites'],
      ['a-1', 'RenÃ©e', 'kites'],
      ['a-2', 'J\ufffdrn', 'kites'],
      ['a-3', 'Ada', 'Adaâ€™s talk'],
      ['a-4', 'TOMÁŠ', 'PERÚ® at the « café »'],
      ['a-5', '&Lstrok;ukasz', 'kites'],
    ].map(([id, firstName, topic]) => ({ url: url(id), firstName, topic }));
    const texts = await textsOf(user, rows, '{{firstName | default: "there"}}: {{topic}}');
    expect(texts.map(({ text }) => text)).toEqual([
      null,
      null,
      null,
      null,
      'Tomáš: PERÚ® at the « café »',
      'Łukasz: kites',
    ]);
    for (const held of texts.slice(0, 4)) expect(JSON.stringify(held)).toContain('wrong encoding');
  });
});
