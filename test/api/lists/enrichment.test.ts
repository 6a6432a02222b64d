import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { mcpClient } from '../../support/mcp.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const records = (csv) => parse(csv, { columns: true, bom: true });
const headerOf = (csv) => parse(csv, { bom: true })[0];

test("an enriched list is one file, with the user's columns and order and then the profile's", async () => {
  const user = await system.account();
  const people = (await user.friends(3)).reverse();
  const [known, other, hidden] = await Promise.all(
    people.map(({ memberId }) => system.sandbox.person({ id: memberId })),
  );
  await system.sandbox.updatePerson({ id: hidden.memberId, hidden: true });
  await system.sandbox.updatePerson({
    id: other.memberId,
    otherJobs: [{ title: 'Board Member', company: 'Quillon Press' }],
  });
  const header = ['Owner', 'Last Name', 'First Name', 'LinkedIn URL', 'Company', 'Score'];
  const rows = people.map(
    (one, at) => `Kim,${one.lastName},${one.firstName},linkedin.com/in/${one.publicId},Old Corp,=${at}`,
  );
  const { list } = await user.post('/lists', [header, ...rows].join('\n'));
  const estimate = async (query = '') => (await user.get(`/lists/${list.id}/enrichment${query}`)).enrichment;

  await user.get(`/profile/${known.publicId}`);
  expect(await estimate()).toMatchObject({ total: 3, toRead: 2, forecast: { finishAt: expect.any(String) } });
  expect((await estimate('?reuseProfilesForDays=0')).toRead).toBe(3);
  expect((await estimate('?contactInfo=true')).toRead).toBe(3);

  const agent = await mcpClient(system.url, user.key);
  const use = async (tool, given) => (await agent.use(tool, given)).untrusted;
  expect((await use('preview_enrichment', { id: list.id })).enrichment.toRead).toBe(2);
  const { jobId } = await use('enrich_list', { listId: list.id, contactInfo: true });
  expect((await user.ended(jobId)).result).toMatchObject({ read: 2, hidden: 1 });
  expect((await user.get(`/lists/${list.id}`)).sources).toMatchObject([{ id: jobId, status: 'completed' }]);
  const { leads } = await use('get_list_leads', { id: list.id, with: 'profile' });
  expect(leads.map(({ profile }) => profile?.memberId)).toEqual([known.memberId, other.memberId, undefined]);

  const csv = await user.file(`/exports/lists/${list.id}?with=profile`);
  expect(headerOf(csv).slice(0, 11)).toEqual([
    ...header,
    'profileUrl',
    'memberId',
    'linkedinHeadline',
    'linkedinLocation',
    'linkedinTitle',
  ]);
  expect(records(csv)).toMatchObject([
    ...[known, other].map((one, at) => ({
      Owner: 'Kim',
      'First Name': one.firstName,
      Company: 'Old Corp',
      Score: `'=${at}`,
      memberId: one.memberId,
      linkedinTitle: one.title,
      linkedinCompany: one.company.name,
      linkedinJobSince: expect.stringMatching(/^2022/),
      linkedinSchools: `${one.educations[0].school} (${one.educations[0].degree}, ${one.educations[0].field})`,
      linkedinSkills: one.skills.map(({ name }) => name).join('; '),
      linkedinEmail: one.email ?? '',
      profileReadAt: expect.stringMatching(/Z$/),
    })),
    { 'Last Name': hidden.lastName, linkedinTitle: '', profileReadAt: '' },
  ]);
  const [line] = (await user.file(`/exports/lists/${list.id}?with=profile&format=jsonl`)).split('\n');
  expect(JSON.parse(line)).toMatchObject({ fields: { Owner: 'Kim' }, profile: { memberId: known.memberId } });

  // The file can be imported and enriched again, and loses nothing.
  const again = (await user.post('/lists', csv)).list;
  const twice = await user.file(`/exports/lists/${again.id}?with=profile`);
  expect(new Set(headerOf(twice)).size).toBe(headerOf(twice).length);
  expect(records(twice)[0]).toMatchObject({
    Owner: 'Kim',
    linkedinTitle: known.title,
    'linkedinTitle 2': known.title,
  });
});

test("a second file's columns follow the first's, and a list without a file begins as its plain export", async () => {
  const user = await system.tenant();
  const columnsOf = async ({ id }, query = '') => headerOf(await user.file(`/exports/lists/${id}${query}`));
  const { list } = await user.post('/lists', 'Name,Owner,URL\nAda Lind,Kim,linkedin.com/in/ada');
  await user.post(
    `/lists/${list.id}/leads`,
    'Profile,Stage,Owner,Full Name\nlinkedin.com/in/bo,New,Lee,Bo Ek',
  );
  await user.patch(`/lists/${list.id}/leads/bo`, { title: 'CTO' });
  expect((await columnsOf(list, '?with=profile')).slice(0, 5)).toEqual([
    'Name',
    'Owner',
    'URL',
    'Stage',
    'profileUrl',
  ]);
  expect(records(await user.file(`/exports/lists/${list.id}?with=profile`))).toMatchObject([
    { Name: 'Ada Lind', Owner: 'Kim', URL: 'https://www.linkedin.com/in/ada', Stage: '' },
    { Name: 'Bo Ek', Owner: 'Lee', URL: 'https://www.linkedin.com/in/bo', Stage: 'New', title: 'CTO' },
  ]);

  const pasted = (await user.post('/lists', 'linkedin.com/in/cy')).list;
  const plain = await columnsOf(pasted);
  expect((await columnsOf(pasted, '?with=profile')).slice(0, plain.length + 1)).toEqual([
    ...plain,
    'linkedinTitle',
  ]);
  expect((await user.send('GET', `/exports/lists/${list.id}?with=everything`)).error.message).toContain(
    'query.with',
  );
});

test("the estimate counts the days that the account's cap allows, and has no end while it is paused", async () => {
  const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 10 } }] });
  const { list } = await user.post(
    '/lists',
    Array.from({ length: 45 }, (_, at) => `linkedin.com/in/a-${at}`).join('\n'),
  );
  const forecast = async () => (await user.get(`/lists/${list.id}/enrichment`)).enrichment.forecast;
  const { days } = await forecast();
  expect(Math.max(...days.map(({ profiles }) => profiles))).toBe(10);
  expect(days.reduce((sum, { profiles }) => sum + profiles, 0)).toBe(45);
  await user.patch('/accounts/main', { paused: true });
  expect((await forecast()).finishAt).toBeNull();
});
