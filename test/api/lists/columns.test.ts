import { expect, test } from 'vitest';
import { inputBytes, samples } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';
import { workbook } from '../../support/workbook.js';

const system = sharedSystem();
const url = (id) => `https://www.linkedin.com/in/${id}`;
const memberId = (letter) => `ACoAA${letter.repeat(34)}`;
const linked = (text, id) => ({ text, link: url(id) });

async function imported(file, query = '', user = undefined) {
  const owner = user ?? (await system.tenant());
  const report = await owner.post(`/lists?${query}`, file);
  return { ...report, leads: await owner.all(`/lists/${report.list.id}/leads`, 'leads') };
}

/** A file of one lead, with these cells beside the address. */
const oneRow = (cells) =>
  `LinkedIn;${Object.keys(cells).join(';')}\n${url('a-1')};${Object.values(cells).join(';')}`;

test('formatted-cells.xlsx reads as it shows', async () => {
  const [{ file, expected }] = samples('workbook');
  expect(await imported(inputBytes(file))).toMatchObject({
    leads: expected.people.map(({ row: _row, custom, ...person }) => ({ ...person, fields: custom })),
    skipped: expected.skipped,
  });
});

test.each([false, true])('numbers read as they show (days from 1904: %s)', async (from1904) => {
  const day = from1904 ? 44_999 : 46_461;
  const cells = [
    [day, 14, '2027-03-15'],
    [day + 0.5, 22, '2027-03-15 12:00'],
    [day, 'dd.mm.yyyy', '15.03.2027'],
    [day, '[$-407]d. mmmm yyyy', '15. März 2027'],
    [0.6875, 18, '4:30 PM'],
    [0.125, '0.0%', '12.5%'],
    [1234.5, '_("$"* #,##0.00_)', '$1,234.50'],
    [1200, '#,##0 "€"', '1,200 €'],
    [42, '00000', '00042'],
    ['0.30000000000000004', 0, '0.3'],
    ['4.915112345678E12', 0, '4915112345678'],
    [7, '0;;;;;[', '7'],
  ];
  const sheet = [
    ['URL', ...cells.map((_, at) => `c${at}`)],
    [url('a-1'), ...cells.map(([number, format]) => ({ number, format }))],
  ];
  const { leads } = await imported(workbook(Object.assign(sheet, { from1904 })));
  expect(leads[0].fields).toEqual(Object.fromEntries(cells.map(([, , shown], at) => [`c${at}`, shown])));
});

test('a hidden row is left out of a list, but not of the do-not-contact list', async () => {
  const file = workbook([['URL'], [url('a-1')], Object.assign([url('a-2')], { hidden: true })]);
  expect(await imported(file)).toMatchObject({ imported: 1, skipped: [{ row: 2, reason: 'hidden' }] });
  expect((await (await system.tenant()).post('/imports/do-not-contact', file)).imported).toBe(2);
});

test.each([
  [
    'links behind the name and the referrer',
    workbook([
      ['Name', 'Referred by'],
      [linked('Ada Lind', 'a-1'), linked('Rae', 'r-1')],
      ['No Link', linked('Rae', 'r-2')],
      [linked('Bo Lind', 'a-2'), linked('Rae', 'r-3')],
    ]),
  ],
  [
    'a fuller column of second people',
    `Account owner,Where,Empfohlen von\n${url('r-1')},${url('a-1')},${url('r-4')}\n${url('r-2')},,${url('r-5')}\n${url('r-3')},${url('a-2')},${url('r-6')}`,
  ],
  [
    'an address in the notes',
    `Name,LinkedIn,Notes\nAda,${url('a-1')},\nCy,,knows ${url('r-1')}\nBo,${url('a-2')},`,
  ],
  [
    'pasted lines that name a referrer',
    `${url('a-1')} referred by ${url('r-1')}\n${url('a-2')} (via ${url('r-2')})`,
  ],
  [
    'an address typed over an old link',
    workbook([['LinkedIn'], [linked(url('a-1'), 'r-1')], [linked('Profile', 'a-2')]]),
  ],
  [
    'a formula that was filled down',
    workbook([
      ['Slug of theirs', 'Open'],
      ['a-1', { text: 'Go', formula: 'HYPERLINK(CONCATENATE("https://linkedin.com/in/",$A2),"Go")' }],
      ['a-2', { text: 'Go', formula: '' }],
    ]),
  ],
  [
    'formulas in a CSV',
    `Name\tFirm\n=HYPERLINK("${url('a-1')}","Ada Lind")\tAcme\n=HYPERLINK("${url('a-2')}","Bo Lind")\tAcme`,
  ],
])('%s give the leads themselves', async (_name, file) => {
  expect((await imported(file)).leads.map(({ publicId }) => publicId)).toEqual(['a-1', 'a-2']);
});

test("a file with only a second person's address is refused, until that column is named", async () => {
  const file = `Name,Referred by\nAda Lind,${url('r-1')}`;
  expect((await (await system.tenant()).send('POST', '/lists', file)).error.action).toContain(
    'profileColumn',
  );
  expect((await imported(file, 'profileColumn=Referred by')).imported).toBe(1);
});

test('columns are known by the words in their names, and stay fields', async () => {
  const user = await system.tenant();
  const known = {
    title: [
      'job_position',
      'Present Role',
      'Designation',
      'currentJobTitle',
      'Intitulé du poste',
      'Berufsbezeichnung',
    ],
    company: [
      'Employer Name',
      'current_employer',
      'Name of Organisation',
      'Nombre de la empresa',
      'Firmenname',
      '会社名',
    ],
    firstName: ['Contact: First Name', 'prospect_fname', 'Förnamn'],
    lastName: ['Lead last name', 'Cognome'],
  };
  for (const [role, names] of Object.entries(known))
    for (const name of names)
      expect((await imported(oneRow({ [name]: 'Vale' }), '', user)).leads, name).toMatchObject([
        { [role]: 'Vale', fields: { [name]: 'Vale' } },
      ]);

  const others = [
    'Company size',
    'Company owner',
    'Previous title',
    'Job description',
    'Referrer first name',
    'Last contacted',
    'Campaign name',
    'company2',
    'Post title',
  ];
  // In a tenant of its own, since a row without a name shows the one that earlier lists gave.
  const { leads } = await imported(oneRow(Object.fromEntries(others.map((name) => [name, 'Vale']))));
  expect(leads).toMatchObject([{ firstName: null, lastName: null, company: null, title: null }]);
});

test.each([
  [{ past_company: 'Old', company2: 'Other', company: 'Now' }, { company: 'Now' }],
  [{ company: '', company2: 'Other' }, { company: null }],
  [{ Company: 'Old', 'Current company': 'Now' }, { company: 'Now' }],
  [{ Title: 'Mrs', Position: 'Buyer' }, { title: 'Buyer' }],
  [{ Surname: 'Lind' }, { firstName: null, lastName: 'Lind' }],
  [
    { Name: 'Ada', Surname: 'Lind' },
    { firstName: 'Ada', lastName: 'Lind' },
  ],
  [
    { Vorname: 'Ada', Name: 'Lind' },
    { firstName: 'Ada', lastName: 'Lind' },
  ],
  [{ Ad: 'Spring promo', 'Ad text': 'Try us', full_name: 'Ada Lind' }, { firstName: 'Ada' }],
  [{ Ad: 'Spring promo', first_name: '', last_name: 'Lind' }, { firstName: null }],
  [{ First: '2024-01-02T10:00:00Z', Name: 'Ada Lind' }, { firstName: 'Ada' }],
  [{ Company: 'Oakhollow.com', Employer: 'Oakhollow Freight' }, { company: 'Oakhollow Freight' }],
  [{ Company: 'Plinthly.com' }, { company: 'Plinthly.com' }],
  [{ Ad: 'Ada', Soyad: 'Lind' }, { firstName: 'Ada' }],
  [{ job_company_name: 'Now', job_company_id: 'old-1' }, { company: 'Now' }],
  [
    {
      'currentPosition/0/companyName': 'Now',
      'currentPosition/0/title': 'Buyer',
      'currentPosition/1/companyName': 'Club',
      'currentPosition/1/title': 'Treasurer',
    },
    { company: 'Now', title: 'Buyer' },
  ],
  [{ Name: 'Lind, Ada' }, { firstName: 'Ada', lastName: 'Lind' }],
  [{ key: memberId('a'), 'Referrer id': memberId('r') }, { memberId: memberId('a') }],
  [{ owner_urn: `urn:li:fsd_profile:${memberId('r')}` }, { memberId: null }],
])('%j gives %j', async (cells, lead) => {
  expect((await imported(oneRow(cells))).leads).toMatchObject([{ publicId: 'a-1', ...lead }]);
});

test('a member id beside an address marks a duplicate, a ban and an erasure', async () => {
  const user = await system.account();
  const { list } = await imported(oneRow({ hash: memberId('a') }), '', user);
  expect((await user.post(`/lists/${list.id}/leads`, memberId('a'))).skipped).toMatchObject([
    { reason: 'duplicate' },
  ]);
  await user.post('/do-not-contact', { people: [memberId('a')] });
  const { skipped } = await user.post('/campaigns/preview', {
    type: 'outreach',
    listId: list.id,
    steps: [{ type: 'invite' }],
  });
  expect(skipped).toEqual({ do_not_contact: 1 });
  await user.delete(`/people/${memberId('e')}`);
  expect((await imported(`URL,hash\n${url('a-2')},${memberId('e')}`, '', user)).skipped).toMatchObject([
    { reason: 'erased' },
  ]);
});

test('the reply says what each column became, and parameters overrule it', async () => {
  const file = oneRow({ Company: 'Agency', Client: 'Oakhollow', Designation: 'Buyer' });
  expect((await imported(file)).columns).toEqual([
    { number: 1, name: 'LinkedIn', roles: ['profile'], field: false },
    { number: 2, name: 'Company', roles: ['company'], field: false },
    { number: 3, name: 'Client', roles: [], field: true },
    { number: 4, name: 'Designation', roles: ['title'], field: true },
  ]);
  expect((await imported(file, 'companyColumn=3&titleColumn=none')).leads).toMatchObject([
    { company: 'Oakhollow', title: null, firstName: null, fields: { Company: 'Agency' } },
  ]);
  const { error } = await (await system.tenant()).send('POST', '/lists?companyColumn=Firm', file);
  expect(error).toMatchObject({ code: 'invalid_request', action: expect.stringContaining('"Client"') });
});
