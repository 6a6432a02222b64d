import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import { encoded } from '../../support/encoded.js';
import { passesSoon } from '../../support/eventually.js';
import { inputBytes, inputText, samples } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';
import { workbook } from '../../support/workbook.js';

const system = sharedSystem();
const url = (id) => `https://www.linkedin.com/in/${id}`;

async function imported(file, query = '') {
  const user = await system.tenant();
  const report = await user.post(`/lists?name=Leads${query}`, file);
  return { ...report, leads: await user.all(`/lists/${report.list.id}/leads`, 'leads') };
}

describe.each(samples('leads').filter(({ expected }) => expected.people))('$file', ({ file, expected }) => {
  const text = inputText(file).replace(/^\ufeff/, '');
  const delimiter = file.endsWith('.txt') ? '\t' : file.includes('semicolon') ? ';' : ',';
  const rows = parse(text, { delimiter, relax_column_count: true, skip_empty_lines: true });
  const header = rows.findIndex((row) => row.length > 1);
  const forms = {
    'as it is': inputBytes(file),
    'in UTF-16 with a mark': encoded(`\ufeff${text}`, 'utf-16le'),
    'in UTF-16BE with a mark': encoded(`\ufeff${text}`, 'utf-16be'),
    'with CR line ends': text.replace(/\r?\n/g, '\r'),
    ...Object.fromEntries(
      [...',;\t|'].map((other) => [
        `with ${JSON.stringify(other)}`,
        stringify(rows, { delimiter: other, record_delimiter: 'windows' }),
      ]),
    ),
    ...(header >= 0 && {
      'with a header in capitals': stringify(
        rows.map((row, at) => (at === header ? row.map((name) => name.toUpperCase()) : row)),
      ),
      'under a title': stringify([['Leads for spring'], [], ...rows]),
      'with sep=': `sep=;\n${stringify(rows, { delimiter: ';' })}`,
    }),
    ...(!expected.skipped.some(({ reason }) => reason === 'blank') && {
      'as the second sheet of a workbook': workbook([['Read me']], rows),
    }),
  };

  test.each(Object.keys(forms))('%s', async (form) => {
    const { leads, skipped, imported: count } = await imported(forms[form]);
    const fields = (custom) => (form.includes('capitals') ? { ICEBREAKER: custom.Icebreaker } : custom);
    expect(leads).toMatchObject(
      expected.people.map(({ row: _row, custom, ...person }) => ({
        ...person,
        ...(custom && { fields: fields(custom) }),
      })),
    );
    expect(skipped.map(({ row, reason }) => ({ row, reason }))).toEqual(
      expected.skipped.map(({ row, reason }) => ({ row, reason })),
    );
    expect(count).toBe(expected.people.length);
  });
});

test.each([
  ['a file with no addresses', inputBytes('Connections-without-url.csv'), 'never guesses'],
  ['an old Excel file', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old or password-protected'],
  ['a broken workbook', workbook([[url('a-1')]]).subarray(0, 200), 'cannot be read as a workbook'],
  [
    'an open quote',
    `url,note\n${url('a-1')},fine\n${url('a-2')},"never closed\n${url('a-3')},x`,
    'quotation mark',
  ],
  ['JSON cut short', `[{"profileUrl": "${url('a-1')}"`, 'neither JSON'],
  ['nothing', '', 'empty'],
])('%s is refused, and makes no list', async (_name, file, cause) => {
  const user = await system.tenant();
  expect((await user.send('POST', '/lists', file)).error.message).toContain(cause);
  expect([(await user.get('/lists')).lists, (await user.get('/people')).people]).toEqual([[], []]);
});

test.each([
  ['addresses pasted on one line', `${url('a-1')}, ${url('a-2')}`],
  ['JSON strings', JSON.stringify([url('a-1'), 'a-2'])],
  ['JSON objects', JSON.stringify({ leads: [{ profileUrl: url('a-1') }, { publicId: 'a-2' }] })],
  ['JSON Lines', `{"url":"${url('a-1')}"}\n{"url":"${url('a-2')}"}\n`],
  ['a column known only by its values', `Who,Where\nAda,${url('a-1')}\nBo,${url('a-2')}`],
  [
    "a column beside the referrer's",
    `Referrer LinkedIn,LinkedIn\n${url('r-1')},${url('a-1')}\n${url('r-2')},${url('a-2')}`,
  ],
  ['words in the address column', `Name,LinkedIn\nAda,${url('a-1')}\nCy,none\nDi,Dilys\nBo,${url('a-2')}`],
  [
    'links behind names',
    workbook([
      ['Name', 'Firm'],
      ...[1, 2].map((number) => [{ text: 'Ada Lind', link: url(`a-${number}`) }, 'Acme']),
    ]),
  ],
])('%s give the right people', async (_name, file) => {
  expect((await imported(file)).leads.map(({ publicId }) => publicId)).toEqual(['a-1', 'a-2']);
});

test('a file changes nothing that LinkedIn said, and cannot tie an address to the wrong member', async () => {
  const user = await system.account();
  const [known, named, other] = await user.friends(3);
  await user.get(`/profile/${known.publicId}`);
  await user.post(
    '/lists',
    `First name,URL,Member id\nNickname,${url(known.publicId)},\nAda,${url(named.publicId)},${other.memberId}`,
  );
  expect((await user.get(`/people/${known.memberId}`)).person.firstName).toBe(known.firstName);
  await user.post('/send', { profileUrl: named.publicId, message: 'Hi' });
  expect(await user.world.writes()).toMatchObject([{ to: named.memberId }]);
});

test('a search becomes a list without a profile read', async () => {
  const user = await system.account();
  const { jobId, list } = await user.post('/lists/search', {
    name: 'Recruiters',
    search: { keywords: 'recruiter' },
    maxResults: 30,
  });
  expect((await user.ended(jobId)).result).toMatchObject({ leads: 30, listId: list.id });
  for (const { headline } of await user.all(`/lists/${list.id}/leads`, 'leads'))
    expect(headline).toMatch(/recruiter/i);
  expect(await user.requests('profile')).toEqual([]);
});

test('Invitations.csv is imported as its index says', async () => {
  const [{ file, expected }] = samples('invitations');
  const user = await system.account();
  expect((await user.send('POST', '/imports/invitations', inputBytes(file))).status).toBe(400);
  expect(await user.post(`/imports/invitations?owner=${expected.owner}`, inputBytes(file))).toMatchObject({
    imported: 3,
    skipped: expected.skipped,
  });
  for (const { other, direction, note, sentAtLocal } of expected.invitations) {
    expect((await user.get(`/people/${other}`)).invitations).toMatchObject([
      { direction, note, sentAt: `${sentAtLocal}:00.000Z` },
    ]);
  }
});

test('every write obeys the do-not-contact list, by person under any id, and by company', async () => {
  const user = await system.account();
  const [person, employee] = await user.friends(2);
  await user.post('/do-not-contact', {
    people: [url(person.publicId)],
    companies: [`${employee.company.name.toUpperCase()}, Inc.`],
  });
  for (const { memberId } of [person, employee]) {
    for (const [path, more] of [['/send', { message: 'Hi' }], ['/connect'], ['/follow']]) {
      expect((await user.send('POST', path, { profileUrl: memberId, ...more })).error.code).toBe(
        'do_not_contact',
      );
    }
  }
  expect(await user.world.writes()).toEqual([]);
  for (const { id } of (await user.get('/do-not-contact')).entries)
    await user.delete(`/do-not-contact/${id}`);
  expect((await user.post('/follow', { profileUrl: employee.memberId })).action.status).toBe('completed');
});

test('lists, rows and bans are found by any words or by an address, and a file is previewed', async () => {
  const user = await system.tenant();
  const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
  const file = `Name;Employer Name;Client;Wer\nÉmile Sørby;Große Werke (a+b);ЯНТАРЬ;${url('one-a')}\nBo Li;Acme;100%;${url('two-b')}`;
  const { columns } = await user.post('/lists/preview?companyColumn=Client', file);
  expect(columns.map(({ roles, examples }) => [roles, examples[0]])).toEqual([
    [['fullName'], 'Émile Sørby'],
    [[], 'Große Werke (a+b)'],
    [['company'], 'ЯНТАРЬ'],
    [['profile'], url('one-a')],
  ]);
  expect(await user.post('/lists/preview', `Name,Referrer\nAl,${url('one-a')}`)).toMatchObject({
    lacksProfileColumn: true,
    columns: [{ roles: ['fullName'] }, { name: 'Referrer', roles: [] }],
  });
  expect((await user.get('/people')).people).toEqual([]);

  const { list } = await user.post('/lists', file);
  await agent.patch(`/lists/${list.id}`, { name: 'Größte Messe' });
  expect((await user.get('/lists?q=grosste')).lists).toMatchObject([{ name: 'Größte Messe', size: 2 }]);
  expect((await user.get('/lists?q=imported')).lists).toEqual([]);
  const search = (path, q) => user.get(`${path}?q=${encodeURIComponent(q)}`);
  for (const [q, ids] of [
    ['emile SORBY', ['one-a']],
    ['grosse (a+b)', ['one-a']],
    ['янтарь', ['one-a']],
    ['%', ['two-b']],
    [`${url('Two-B')}/?trk=x`, ['two-b']],
    ['.* [', []],
    ['acme emile', []],
  ])
    expect(
      (await search(`/lists/${list.id}/leads`, q)).leads.map(({ publicId }) => publicId),
      q,
    ).toEqual(ids);

  const { lead } = await user.patch(`/lists/${list.id}/leads/two-b`, { company: 'Apex' });
  expect([lead.company, lead.fields]).toEqual(['Apex', { 'Employer Name': 'Apex', Client: '100%' }]);

  await agent.post('/do-not-contact', {
    people: ['one-a'],
    companies: ['Müller & Söhne'],
    note: 'At the fair',
  });
  expect((await search('/do-not-contact', 'FAIR')).entries).toHaveLength(2);
  expect((await search('/do-not-contact', 'muller')).entries).toMatchObject([{ company: 'Müller & Söhne' }]);
  const { entries } = await search('/do-not-contact', url('one-a'));
  expect((await user.get('/do-not-contact?kind=person')).entries).toEqual(entries);
  expect((await agent.send('DELETE', `/do-not-contact/${entries[0].id}`)).status).toBe(403);
  expect((await user.get('/people/one-a/leads')).doNotContact).toBe(true);
  await user.delete(`/do-not-contact/${entries[0].id}`);
  expect((await user.get('/people/one-a/leads')).doNotContact).toBe(false);
});

test('a corrected or removed row reaches its campaign, which outlives the list and forgets no stop', async () => {
  const user = await system.account();
  const people = await user.strangers(3);
  const [held, reworded, removed] = people;
  const rowOf = (person) => `${url(person.publicId)},${person === held ? '' : 'kites'}`;
  const file = ['URL,Topic', ...people.map(rowOf)].join('\n');
  const steps = [{ type: 'invite', note: 'On {{topic}}' }];
  const campaign = await user.outreach(file, steps, { approval: true, keepOpen: true });
  const path = `/lists/${campaign.listId}`;
  const texts = async () => (await user.get('/approvals')).approvals.map(({ text }) => text).sort();
  await campaign.lead(held, 'held');
  await passesSoon(async () => expect(await texts()).toEqual(['On kites', 'On kites']));
  expect(await user.get('/attention')).toMatchObject({
    total: 3,
    items: [
      { kind: 'approval', count: 2 },
      { kind: 'held', count: 1, campaignId: campaign.id },
    ],
  });

  await user.patch(`${path}/leads/${held.publicId}`, { fields: { topic: 'boats' } });
  const change = { title: 'Pilot', email: 'a@example.com', fields: { Topic: 'maps', Source: 'Fair' } };
  expect((await user.patch(`${path}/leads/${reworded.publicId}`, change)).lead).toMatchObject(change);
  const { lead } = await user.patch(`${path}/leads/${reworded.publicId}`, {
    title: '',
    fields: { source: null },
  });
  expect([lead.title, lead.email, lead.fields]).toEqual([null, 'a@example.com', { Topic: 'maps' }]);
  expect((await user.delete(`${path}/leads/${removed.publicId}`)).stopped).toBe(1);
  expect((await user.send('DELETE', `${path}/leads/${removed.publicId}`)).status).toBe(404);
  await passesSoon(async () => expect(await texts()).toEqual(['On boats', 'On maps']));
  expect(await user.get(path)).toMatchObject({
    list: { size: 2, fields: ['Topic', 'Source'] },
    campaigns: [{ id: campaign.id, status: 'running' }],
  });

  expect((await user.post(`${path}/leads`, file)).imported).toBe(1);
  expect((await user.send('DELETE', path)).error.message).toBe(
    'The campaign "Outreach" still uses this list.',
  );
  await user.post('/approvals', { decision: 'approve', campaignId: campaign.id });
  await passesSoon(async () => expect(await user.world.writes()).toHaveLength(2));
  await user.post(`${campaign.path}/cancel`);
  const { campaign: draft } = await user.post(`${campaign.path}/duplicate`);
  expect((await user.send('DELETE', path)).error.action).toBe('Delete that draft first.');
  await user.delete(`/campaigns/${draft.id}`);
  await user.delete(path);
  expect([(await user.send('GET', path)).status, (await user.get('/lists')).lists]).toEqual([404, []]);
  expect((await campaign.lead(removed, 'stopped')).reason).toBe('stopped_by_owner');
  expect(await campaign.leads()).toHaveLength(3);
  const again = await user.outreach([held], [{ type: 'invite' }], { exclusive: false });
  expect((await again.lead(held, 'skipped')).reason).toBe('recently_contacted');
  expect((await user.world.writes()).map(({ text }) => text).sort()).toEqual(['On boats', 'On maps']);
});

test("a draft's own empty list goes when the draft leaves it, unless someone has used it", async () => {
  const user = await system.account();
  const draft = async (name) => {
    const body = { type: 'outreach', name, draft: true, steps: [{ type: 'visit' }] };
    return (await user.post('/campaigns', body)).campaign;
  };
  const [replaced, deleted, filled] = [
    await draft('Replaced'),
    await draft('Deleted'),
    await draft('Filled'),
  ];
  await user.post(`/lists/${filled.listId}/leads`, url('a-1'));
  await user.patch(`/campaigns/${replaced.id}`, { listId: filled.listId });
  for (const { id } of [replaced, deleted, filled]) await user.send('DELETE', `/campaigns/${id}`);
  expect((await user.get('/lists')).lists.map(({ name }) => name)).toEqual(['Filled']);
});
