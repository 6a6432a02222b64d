import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { passesSoon } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';
import { workbook } from '../../support/workbook.js';

const system = sharedSystem();
const url = (id) => `https://www.linkedin.com/in/${id}`;

async function listOf(file, query = '', of) {
  const user = of ?? (await system.tenant());
  const report = await user.post(`/lists?name=Leads${query}`, file);
  const path = `/lists/${report.list.id}`;
  return {
    ...report,
    user,
    path,
    correct: async (id, change) => (await user.patch(`${path}/leads/${id}`, change)).lead,
    exported: async (filter = '') =>
      parse(await user.file(`/exports${path}${filter}`), { columns: true, bom: true }),
  };
}

const emailsIn = (record) => Object.entries(record).filter(([name]) => /mail|contact/i.test(name));

describe.concurrent('a correction', () => {
  test.each([
    ['no email column', `URL\n${url('a-1')}`, '', 'email'],
    ['an empty cell', `URL,Email\n${url('a-1')},\n${url('a-2')},bo@example.com`, '', 'Email'],
    ['a chosen column', `URL,Contact via\n${url('a-1')},old@example.com`, '&emailColumn=2', 'Contact via'],
  ])('of an email is exported once from a list with %s', async (_name, file, query, column) => {
    const { correct, exported } = await listOf(file, query);
    await correct('a-1', { email: 'new@example.com' });
    expect(emailsIn((await exported())[0])).toEqual([[column, 'new@example.com']]);
  });

  test('is refused if its email is none, under either name', async () => {
    const { user, path } = await listOf(`URL,Email\n${url('a-1')},ada@example.com`);
    for (const change of [{ email: 'not an email' }, { fields: { Email: 'ada@' } }])
      expect((await user.send('PATCH', `${path}/leads/a-1`, change)).status).toBe(400);
  });

  test('changes a value and its column together, and no column that merely says the same', async () => {
    const file = `URL,Who,Client,Met at\n${url('a-1')},Ada Lnid,Acem,Acem`;
    const { correct } = await listOf(file, '&companyColumn=Client&fullNameColumn=Who');
    expect((await correct('a-1', { company: 'Acme', lastName: 'Lind' })).fields).toEqual({
      Who: 'Ada Lind',
      Client: 'Acme',
      'Met at': 'Acem',
    });
    expect(await correct('a-1', { fields: { client: 'Apex', who: 'Bo Li' } })).toMatchObject({
      company: 'Apex',
      firstName: 'Bo',
      lastName: 'Li',
    });
    expect(await correct('a-1', { fields: { title: 'Pilot' } })).toMatchObject({ title: 'Pilot' });
  });

  test('reaches the texts that use its column, from the list or from the campaign', async ({ expect }) => {
    const user = await system.account();
    const [first, second] = await user.strangers(2);
    const file = `URL,Client,Topic\n${url(first.publicId)},Acem,tea\n${url(second.publicId)},Acem,`;
    const { list, correct } = await listOf(file, '&companyColumn=Client', user);
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Clients',
      listId: list.id,
      trust: 'list',
      approval: true,
      steps: [{ type: 'invite', note: '{{client}} and {{topic}}' }],
    });
    const leadPath = `/campaigns/${campaign.id}/leads/${second.publicId}`;
    const texts = async () => (await user.get('/approvals')).approvals.map(({ text }) => text).sort();
    await passesSoon(async () => expect((await user.get(leadPath)).lead.status).toBe('held'));
    await correct(first.publicId, { company: 'Acme' });
    await user.post(`${leadPath}/retry`, { company: 'Apex', fields: { topic: 'maps' } });
    await passesSoon(async () => expect(await texts()).toEqual(['Acme and tea', 'Apex and maps']));

    // Saved replies take their values from the lead, even in a cancelled campaign.
    await user.post(`/campaigns/${campaign.id}/cancel`);
    await user.ended(campaign.id);
    await passesSoon(async () => expect((await user.get(leadPath)).lead.endedAt).toBeTruthy());
    await correct(second.publicId, { title: 'Pilot' });
    expect((await user.get(leadPath)).lead.title).toBe('Pilot');
  });

  test('of a name reaches People, unless LinkedIn has shown the person', async () => {
    const user = await system.account();
    const [known] = await user.friends(1);
    const file = `URL,First name,Last name\n${url('a-1')},Aad,Lind\n${url(known.publicId)},,`;
    const { correct } = await listOf(file, '', user);
    await user.get(`/profile/${known.publicId}`);
    await correct('a-1', { firstName: 'Ada' });
    expect((await user.get('/people?q=ada%20lind%20a-1')).people).toMatchObject([{ firstName: 'Ada' }]);
    // The row showed LinkedIn's name, and the half that was not corrected stays.
    expect(await correct(known.publicId, { firstName: 'Nick' })).toMatchObject({ lastName: known.lastName });
    expect((await user.get(`/people/${known.publicId}`)).person.firstName).toBe(known.firstName);
  });

  test('by undoing an import and changing its columns reaches People', async () => {
    const file = `URL,Name,Host\n${url('a-1')},Bo Li,Ada Lind`;
    const { user, path } = await listOf(file, '&headlineColumn=Host');
    const person = async () => (await user.get('/people/a-1')).person;
    await user.delete(path);
    const second = await listOf(file, '&fullNameColumn=Host', user);
    expect(await person()).toMatchObject({ firstName: 'Ada', lastName: 'Lind', headline: null });

    // Neither a skipped duplicate nor a list of bare URLs takes the name away.
    await user.post(`${second.path}/leads`, file);
    await listOf(url('a-1'), '', user);
    expect((await person()).firstName).toBe('Ada');
  });
});

describe.concurrent('a list', () => {
  const ada = ['Ada Lind', url('a-1')];
  const rows = [['Spring fair'], [], ['Name', 'URL'], ada, [], [], ['Bo\nLi', 'none'], [], ada];
  const csv = rows.map((row) => row.map((cell) => `"${cell}"`).join()).join('\n');

  test.each([
    ['a workbook', workbook(rows)],
    ['CSV', csv],
    ['CSV with sep=', `sep=,\n${csv}`],
  ])('from %s reports skipped rows as the spreadsheet numbers them', async (_name, file) => {
    expect((await listOf(file)).skipped).toMatchObject([
      { row: 2, sheetRow: 7, name: expect.stringContaining('Bo') },
      { row: 3, sheetRow: 9, name: 'Ada Lind', reason: 'duplicate' },
    ]);
  });

  test('shows who is banned, and exports the rows that a search shows', async () => {
    const file = `URL,Company\n${url('a-1')},Acme\n${url('a-2')},Apex\n${url('a-3')},Apex`;
    const { user, path, exported } = await listOf(file);
    await user.post('/do-not-contact', { people: [url('a-2')], companies: ['Acme'] });
    const { leads } = await user.get(`${path}/leads`);
    expect(leads.map(({ doNotContact }) => doNotContact)).toEqual([true, true, false]);
    expect(await exported('?q=apex')).toHaveLength(2);
  });

  test("is whole in its running campaign's export, with the queued leads marked", async ({ expect }) => {
    const user = await system.account({ pace: ['fast', { caps: { invitationsPerDay: 0 } }] });
    const campaign = await user.outreach(await user.strangers(12), [{ type: 'invite' }]);
    await passesSoon(async () => expect((await campaign.leads()).length).toBeGreaterThan(0));
    await user.post(`${campaign.path}/pause`);
    const statuses = async (filter = '') =>
      parse(await user.file(`/exports${campaign.path}${filter}`), { columns: true, bom: true }).map(
        ({ status }) => status,
      );
    const queued = Array(12 - (await campaign.leads()).length).fill('queued');
    const all = await statuses();
    expect([all.length, all.slice(-queued.length)]).toEqual([12, queued]);
    expect(await statuses('?status=queued')).toEqual(queued);
  });
});
