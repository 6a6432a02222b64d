import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const url = ({ publicId }) => `https://www.linkedin.com/in/${publicId}`;
const csv = (rows) => stringify(rows, { header: true, columns: [...new Set(rows.flatMap(Object.keys))] });
const invite = (note) => ({ type: 'invite', note });
const sent = async (user) =>
  Object.fromEntries((await user.world.writes()).map(({ to, text }) => [to, text]));
const names = (whole) => ({ firstName: whole.split('/')[0], lastName: whole.split('/')[1] });

const held = (campaign, { publicId }) =>
  eventually(async () =>
    (await campaign.leads()).find((lead) => lead.publicId === publicId && lead.status === 'held'),
  );

let taken = 0;

/** An account, and strangers of its own whose profiles have been changed so. */
async function meeting(changes) {
  const user = await system.account();
  const people = (await user.strangers(taken + changes.length)).slice(taken);
  taken += changes.length + 5;
  for (const [at, change] of changes.entries())
    await system.sandbox.updatePerson({ id: people[at].memberId, ...change });
  return { user, people };
}

async function previewed(user, rows, note, settings) {
  const { list } = await user.post('/lists', csv(rows));
  const body = { type: 'outreach', listId: list.id, steps: [invite(note)], ...settings };
  return (await user.post('/campaigns/preview', body)).leads.map(({ texts, skipped }) => texts[0] ?? skipped);
}

describe('the right person', () => {
  test('a row with the address of someone else is held, with both names, until it is settled', async () => {
    const { user, people } = await meeting(Array(3).fill(names('Çağla/Rookdale')));
    const file = csv(people.map((one) => ({ url: url(one), ...names('Tobiah/Wrenfield') })));
    const campaign = await user.outreach(file, [{ type: 'invite' }]);
    for (const person of people)
      expect(await held(campaign, person)).toMatchObject({
        reason: 'name_mismatch',
        message: expect.stringMatching(/Tobiah Wrenfield.*Çağla Rookdale/),
      });
    expect(await user.world.writes()).toEqual([]);
    const { workflowId } = await held(campaign, people[0]);
    expect(historyText(await system.history(workflowId))).not.toMatch(/Tobiah|Rookdale/);

    await user.patch(campaign.path, { steps: [invite('Hi {{firstName}}')] });
    const settle = async (body) => (await user.post(`${campaign.path}/leads/settle`, body)).settled;
    expect(await settle({ decision: 'trust_list', reason: 'company_mismatch' })).toBe(0);
    expect(await settle({ decision: 'trust_list', people: [url(people[0])] })).toBe(1);
    expect(await settle({ decision: 'trust_linkedin', people: [people[1].memberId] })).toBe(1);
    expect(await settle({ decision: 'stop' })).toBe(1);
    for (const person of people.slice(0, 2)) await campaign.lead(person, 'acceptance');
    await campaign.lead(people[2], 'stopped');
    expect(await sent(user)).toEqual({ [people[0].memberId]: 'Hi Tobiah', [people[1].memberId]: 'Hi Çağla' });
  });

  test("a first name that is only close to the profile's is held, and not sent", async () => {
    const { user, people } = await meeting(['Maria/Tarrow', 'Michael/Pell'].map(names));
    const rows = ['Mario/Tarrow', 'Micheal/Pell'].map((row, at) => ({ url: url(people[at]), ...names(row) }));
    const campaign = await user.outreach(csv(rows), [invite('Hi {{firstName}}')]);
    for (const person of people) expect((await held(campaign, person)).reason).toBe('name_mismatch');
    expect(await user.world.writes()).toEqual([]);
  });

  test('nicknames, initials, accents, scripts, order and a changed surname are no mismatch', async () => {
    const pairs = [
      ['Bob/Tarrow', 'Robert/Tarrow', 'Bob'],
      ['T./Wrenfield', 'Tobiah/Wrenfield', 'Tobiah'],
      ['Cagla/Rookdale', 'Çağla/Rookdale', 'Cagla'],
      ['Dmitry/Velmorov', 'Дмитрий/Вельморов', 'Dmitry'],
      ['Okonwe/Chidi', 'Chidi/Okonwe', 'Chidi'],
      ['Ilka/Varnwick', 'Ilka/Ashgrove, PhD', 'Ilka'],
      ['#N/A/', 'Odile/Tessaly', 'Odile'],
    ];
    const { user, people } = await meeting(pairs.map(([, real]) => names(real)));
    const rows = pairs.map(([listed], at) => ({
      url: url(people[at]),
      ...(listed.startsWith('#') ? { firstName: '#N/A' } : names(listed)),
    }));
    const campaign = await user.outreach(csv(rows), [invite('{{firstName}}')]);
    for (const person of people) await campaign.lead(person, 'acceptance');
    expect(await sent(user)).toEqual(
      Object.fromEntries(pairs.map(([, , greeted], at) => [people[at].memberId, greeted])),
    );
  });

  test('a company that is not the present one holds the texts that name the job, unless one side is trusted', async () => {
    const { user, people } = await meeting([{}, {}, {}]);
    const rows = people.map((one) => ({ url: url(one), 'Employer Name': 'Oakhollow', Title: 'Buyer' }));
    rows[2]['Employer Name'] = `${people[2].company.name.split(' ')[0]} Ltd`;
    const campaign = await user.outreach(csv(rows), [invite('{{title}} at {{company}}?')]);
    expect(await held(campaign, people[0])).toMatchObject({
      reason: 'company_mismatch',
      message: expect.stringMatching(new RegExp(`Oakhollow.*${people[0].company.name}`)),
    });
    await held(campaign, people[1]);
    await campaign.lead(people[2], 'acceptance');

    const free = { exclusive: false };
    const shown = async (note, settings) =>
      (await previewed(user, rows.slice(0, 1), note, { ...free, ...settings }))[0];
    for (const note of ['{{title}}', '{{employerName}}'])
      expect((await shown(note)).held.reason).toBe('company_mismatch');
    expect((await shown('Hi {{firstName}}')).text).toBe(`Hi ${people[0].firstName}`);
    expect((await shown('{{company}}', { trust: { job: 'list' } })).text).toBe('Oakhollow');
    expect((await shown('{{company}}', { trust: { name: 'list' } })).held.reason).toBe('company_mismatch');

    await user.post(`${campaign.path}/leads/${people[0].publicId}/retry`, { company: 'Confidential' });
    await campaign.lead(people[0], 'acceptance');
    await user.patch(campaign.path, { trust: 'linkedin' });
    await campaign.lead(people[1], 'acceptance');
    expect(await sent(user)).toMatchObject({
      [people[0].memberId]: 'Buyer at Confidential?',
      [people[1].memberId]: `${people[1].title} at ${people[1].company.name}?`,
    });
  });

  test('of several present positions, texts and crawls take the main job', async () => {
    const seats = [
      { title: 'Volunteer', company: 'Tarnwick Shelter' },
      { title: 'Advisory Board Member', company: 'Quillon Press' },
    ];
    const { user, people } = await meeting([
      { otherJobs: [...seats, { title: 'Owner', company: 'Tessaly Pottery' }] },
      { otherJobs: seats, headline: 'Making freight simple' },
    ]);
    const crawl = await user.crawl({ seeds: people.map(url), maxProfiles: 2, maxDepth: 0 });
    await user.ended(crawl.id);
    const { leads } = await user.get(`/lists/${crawl.listId}/leads`);
    const jobs = people.map(({ title, company }) => `${title}, ${company.name}`);
    expect(leads.map(({ title, company }) => `${title}, ${company}`).sort()).toEqual(jobs.toSorted());
    const shown = await previewed(
      user,
      people.map((one) => ({ url: url(one) })),
      '{{title}}, {{company}}',
    );
    expect(shown.map(({ text }) => text)).toEqual(jobs);
  });

  test('a ban passes over an employer that the profile shows as a former one', async () => {
    const user = await system.account();
    const person = (await system.people(20, 1500)).find(
      ({ positions, company }) => positions[1] && positions[1].company.id !== company.id,
    );
    const former = person.positions[1].company.name;
    await user.post('/do-not-contact', { companies: [former] });
    const rows = [{ url: url(person), company: former }];
    expect(await previewed(user, rows, 'Hi')).toMatchObject([{ reason: 'do_not_contact' }]);
    await user.get(`/profile/${person.publicId}`);
    expect(await previewed(user, rows, 'Hi')).toMatchObject([{ text: 'Hi' }]);
  });
});

describe('the right words', () => {
  const ROW = {
    url: 'linkedin.com/in/a-1',
    firstName: 'Dr. med. ILKA',
    company: 'Oakhollow, Inc.',
    Topic: '#N/A',
    Opener: 'I like [Company]',
  };

  test('the preview shows what was cleaned, and the list keeps it as it came', async () => {
    const user = await system.account();
    expect(
      await previewed(user, [ROW], '{{firstName}} at {{company}} on {{topic | default: "freight"}}'),
    ).toMatchObject([
      {
        text: 'Ilka at Oakhollow on freight',
        cleaned: [
          { variable: 'firstName', from: 'Dr. med. ILKA', to: 'Ilka' },
          { variable: 'company', from: 'Oakhollow, Inc.', to: 'Oakhollow' },
          { variable: 'topic', from: '#N/A', to: null },
        ],
      },
    ]);
    const { lists } = await user.get('/lists');
    expect((await user.get(`/lists/${lists[0].id}/leads`)).leads).toMatchObject([
      { firstName: ROW.firstName, company: ROW.company, fields: { Topic: '#N/A' } },
    ]);
    expect(await previewed(user, [ROW], 'How is {{topic}}?')).toMatchObject([
      { held: { message: expect.stringContaining('#N/A') } },
    ]);
    expect(await previewed(user, [ROW], '{{opener}}')).toMatchObject([{ held: { reason: 'placeholder' } }]);
  });

  test('a branch finds a value as it came and as it is cleaned, and a blank is no value', async () => {
    const user = await system.account();
    const { list } = await user.post('/lists', csv([ROW]));
    const tests = [
      { field: 'company', equals: 'Oakhollow, Inc.' },
      { field: 'company', equals: 'oakhollow' },
      { field: 'topic', equals: '#N/A' },
      { field: 'topic' },
    ];
    const steps = tests.map((one) => ({
      type: 'branch',
      if: one,
      onTrue: [invite('yes')],
      onFalse: [invite('no')],
    }));
    const { leads } = await user.post('/campaigns/preview', { type: 'outreach', listId: list.id, steps });
    expect(leads[0].texts.map(({ text }) => text)).toEqual(['yes', 'yes', 'yes', 'no']);
  });

  test('a choice is the one that the preview showed', async () => {
    const { user, people } = await meeting(Array(5).fill({}));
    const { list } = await user.post('/lists', people.map(url).join('\n'));
    const body = {
      type: 'outreach',
      name: 'Choices',
      listId: list.id,
      steps: [invite('{Hi|Hello|Hey} {a|b|c|d}{a|b|c|d}')],
    };
    const texts = (await user.post('/campaigns/preview', body)).leads.map((lead) => lead.texts[0].text);
    expect(new Set(texts).size).toBeGreaterThan(1);
    await user.post('/campaigns', body);
    await eventually(async () => (await user.world.writes()).length === people.length);
    expect(await sent(user)).toEqual(
      Object.fromEntries(people.map(({ memberId }, at) => [memberId, texts[at]])),
    );
  });

  test('every spelling that an error recommends is taken', async () => {
    const user = await system.account();
    const columns = ['Ice breaker', '2nd topic', 'Größe (m²)', 'Тема', 'null', 'Say "hi"', 'e-mail_2'];
    const row = {
      url: 'linkedin.com/in/a-1',
      firstName: 'Ilka',
      ...Object.fromEntries(columns.map((name, at) => [name, `value ${at}`])),
    };
    const { list } = await user.post('/lists', csv([row]));
    const tried = (note) =>
      user.send('POST', '/campaigns/preview', { type: 'outreach', listId: list.id, steps: [invite(note)] });
    for (const [note, text] of [
      ['{{Ice breaker}}', 'value 0'],
      ['[Ice breaker]', 'value 0'],
      ['{{2nd topic}}', 'value 1'],
      ['{{Größe (m²)}}', 'value 2'],
      ['%Тема%', 'value 3'],
      ['{{Say "hi"}}', 'value 5'],
      ['{{First Name|there}}', 'Ilka'],
      ['{lastName|friend}', 'friend'],
      ['{{Hi|Hi}}', 'Hi'],
    ]) {
      const [, fix] = /[Ww]rite (\{\{.*?\}\}|\{.*?\})/.exec((await tried(note)).error.message);
      expect((await tried(fix)).data?.leads[0].texts[0].text, `${note} as ${fix}`).toBe(text);
    }
    const [raw] = /\{% raw.*%\}/.exec((await tried('[Name]')).error.message);
    expect((await tried(raw)).data.leads[0].texts[0].text).toBe('[Name]');
    const offered = (await tried('{{nothing}}')).error.message.match(/\{\{.*?\}\}/g).slice(-columns.length);
    expect((await tried(offered.join())).data.leads[0].texts[0].text).toBe(
      columns.map((_, at) => `value ${at}`).join(),
    );
  });

  test('a direct text or an edited approval with a placeholder is refused, unless it is meant as typed', async () => {
    const { user, people } = await meeting([{}]);
    const [friend] = await user.friends(1);
    for (const [path, body] of [
      ['/send', { profileUrl: friend.publicId, message: 'Hi {{firstName}}' }],
      ['/send', { profileUrl: friend.publicId, message: '{Hi|Hello} there' }],
      ['/connect', { profileUrl: people[0].publicId, message: 'Hi [First Name]' }],
      ['/comment', { postUrl: 'urn:li:activity:7000000000000000001', text: 'Well said, %FIRSTNAME%' }],
      ['/post', { text: 'We at [Company] hire' }],
    ])
      expect((await user.send('POST', path, body)).error).toMatchObject({
        code: 'invalid_request',
        action: expect.stringContaining('asTyped'),
      });
    await user.post('/send', { profileUrl: friend.publicId, message: 'Write {{firstName}}', asTyped: true });

    const campaign = await user.outreach(people, [invite('Hi')], { approval: true });
    await campaign.lead(people[0], 'approval');
    const [{ id }] = (await user.get('/approvals')).approvals;
    const edit = { decision: 'approve', text: 'Hi <Name>' };
    expect((await user.send('POST', `/approvals/${id}`, edit)).status).toBe(400);
    await user.post(`/approvals/${id}`, { ...edit, asTyped: true });
    await campaign.lead(people[0], 'acceptance');
    expect(Object.values(await sent(user))).toEqual(['Write {{firstName}}', 'Hi <Name>']);
  });
});

test('a crawl finds a keyword however it is hyphenated, and inside a compound', async () => {
  const headlines = ['Co-Founder', 'Cofounder', 'Co founder', '소프트웨어엔지니어', 'Cofoundry analyst'];
  const { user, people } = await meeting(headlines.map((headline) => ({ headline })));
  const match = { groups: [['co-founder', '엔지니어']] };
  const crawl = await user.crawl({ seeds: people.map(url), maxProfiles: 5, maxDepth: 0, match });
  await user.ended(crawl.id);
  const { leads } = await user.get(`/lists/${crawl.listId}/leads`);
  expect(leads.map(({ headline }) => headline).sort()).toEqual(headlines.slice(0, 4).sort());
});
