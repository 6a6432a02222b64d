import { parse } from 'csv-parse/sync';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { inputBytes, samples } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const records = (csv) => parse(csv, { columns: true, bom: true });
const TRICKY = ['=1+1', '- Interim CFO', '+44 20', '@home', "'=quoted", "it's", 'a,"b";\nc'];
const trickyFile = JSON.stringify(
  TRICKY.map((text, index) => ({ profileUrl: `linkedin.com/in/a-${index}`, title: text, '=Note': text })),
);

test('formulas stay text in a CSV that Excel reads as UTF-8', async () => {
  const user = await system.tenant();
  const csv = await user.file(`/exports/lists/${(await user.post('/lists', trickyFile)).list.id}`);
  expect(csv).toMatch(/^\ufeffprofileUrl,.*'=Note\r\n/);
  expect(records(csv).map(({ title }) => title)).toEqual([
    "'=1+1",
    "'- Interim CFO",
    "'+44 20",
    "'@home",
    "''=quoted",
    "it's",
    'a,"b";\nc',
  ]);
});

test.each([
  ['formulas', trickyFile],
  ...samples('leads')
    .filter(({ expected }) => expected.people)
    .map(({ file }) => [file, inputBytes(file)]),
])('a list of %s is exported and imports again unchanged', async (_name, file) => {
  const imported = async (bytes) => {
    const user = await system.tenant();
    const { list } = await user.post('/lists', bytes);
    return {
      user,
      list,
      leads: (await user.all(`/lists/${list.id}/leads`, 'leads')).map(({ personId: _id, ...lead }) => lead),
    };
  };
  const { user, list, leads } = await imported(file);
  for (const format of ['csv', 'jsonl'])
    expect((await imported(await user.file(`/exports/lists/${list.id}?format=${format}`))).leads).toEqual(
      leads,
    );
});

test('an export goes on past one page', async () => {
  const user = await system.tenant();
  const { list } = await user.post(
    '/lists',
    Array.from({ length: 2500 }, (_, index) => `linkedin.com/in/a-${index}`).join('\n'),
  );
  for (const path of ['/exports/people', `/exports/lists/${list.id}`])
    expect(new Set(records(await user.file(path)).map(({ profileUrl }) => profileUrl)).size).toBe(2500);
});

test('campaigns, conversations, a resume and a graph come out whole', async () => {
  const user = await system.account();
  const [friend] = await user.friends(1);
  await system.sandbox.updatePerson({ id: friend.memberId, headline: '=cmd <b>&\u0007' });
  const crawl = await user.crawl({ seeds: [friend.memberId], maxProfiles: 3 });
  await user.ended(crawl.id);
  const met = await user.all(`/campaigns/${crawl.id}/people`, 'people');
  const rows = records(await user.file(`/exports/campaigns/${crawl.id}`));
  expect([rows.length, rows[0].headline]).toEqual([met.length, "'=cmd <b>&\u0007"]);

  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => tags.push(name));
  parser.write(await user.file(`/exports/graphs/${crawl.id}`)).close();
  expect(['node', 'edge'].map((name) => tags.filter((tag) => tag === name).length)).toEqual([
    met.length,
    met.length - 1,
  ]);

  const resume = JSON.parse(await user.file(`/exports/people/${friend.memberId}`));
  expect(resume.basics.name).toBe(`${friend.firstName} ${friend.lastName}`);
  expect(resume.work[0]).toEqual({ name: friend.company.name, position: friend.title, startDate: '2022-03' });

  const outreach = await user.outreach([friend], [{ type: 'message', text: 'One\nTwo' }]);
  await user.ended(outreach.id);
  await user.world.message({ member: friend.memberId, text: '+1' });
  await user.sync();
  expect(records(await user.file(`/exports/campaigns/${outreach.id}`))).toMatchObject([
    { status: 'replied', sender: 'main' },
  ]);
  expect(records(await user.file('/exports/conversations'))).toMatchObject([
    { direction: 'out', text: 'One\nTwo' },
    { sender: resume.basics.name, text: "'+1" },
  ]);
});
