import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { guideQueries } from '../../../bench/support/guide-queries.js';
import { query } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { sqlUserOf } from '../../support/sql-user.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const GUIDE = readFileSync('docs/sql.md', 'utf8');
const VIEWS = Object.fromEntries(
  [...GUIDE.matchAll(/^\| `(\w+)` +\|[^|`]+\| (`.*`) +\|$/gm)].map(([, view, columns]) => [
    view,
    columns.match(/\w+/g),
  ]),
);

const nameOf = ({ firstName, lastName }) => `${firstName} ${lastName}`;
const sorted = (rows, field = 'name') => rows.map((row) => row[field]).sort();
const knowsPython = ({ skills }) => skills.some(({ name }) => name === 'Python');
const atFoxglove = ({ positions }) => positions.filter(({ company }) => company.name.startsWith('Foxglove'));
const truthOf = (people) =>
  Promise.all(people.map(({ memberId }) => system.sandbox.person({ id: memberId })));

let [user, ask, crawl, outreach, friends, pythonistas, invited, replier, waiting, answered] = [];

async function everything() {
  const rows = [];
  for (const view of Object.keys(VIEWS)) rows.push(await ask(`select * from ${view}`));
  return JSON.stringify(rows);
}

// A crawl, some read profiles, a campaign with one reply, and conversations that were typed by hand.
beforeAll(async () => {
  user = await system.account();
  const url = await sqlUserOf(system, user);
  ask = (text, values) => query(url, text, values);
  friends = await user.friends(4);
  [, waiting, answered] = friends;
  await system.sandbox.updatePerson({
    id: friends[0].memberId,
    otherJobs: [{ title: 'Advisor', company: 'Foxglove Labs' }],
  });
  pythonistas = (await truthOf(await user.strangers(40))).filter(knowsPython).slice(0, 3);
  [invited, replier] = pythonistas;

  crawl = await user.crawl({
    name: 'Engineers',
    seeds: pythonistas.map(({ publicId }) => publicId),
    maxProfiles: 5,
  });
  const batch = await user.post('/profiles/batch', { profiles: friends.map(({ publicId }) => publicId) });
  const dossier = await user.post('/dossiers', {
    company: 'quietwater-holdings',
    maxLeaders: 0,
    maxSearchPages: 1,
  });
  await Promise.all([crawl.id, batch.jobId, dossier.jobId].map(user.ended));

  const steps = [{ type: 'invite' }, { type: 'message', text: 'Thanks!' }, { type: 'wait', duration: '9d' }];
  outreach = await user.outreach([invited, replier], steps, { name: 'Spring' });
  await user.outreach([friends[3]], steps, { name: 'Autumn', draft: true });
  await Promise.all([invited, replier].map((one) => outreach.lead(one, 'acceptance')));
  await user.world.accept({ member: replier.memberId });
  await user.sync();
  await eventually(async () => (await user.get(`${outreach.path}/progress`)).progress.funnel.messaged === 1);
  await user.world.message({ member: replier.memberId, text: 'Tell me more' });
  await user.world.message({ member: answered.memberId, text: 'Lunch?' });
  await user.world.message({ member: answered.memberId, text: 'Gladly', fromOwner: true });
  await user.world.message({ member: waiting.memberId, text: 'Any news?' });
  await user.sync();
  await outreach.lead(replier, 'replied');
});

test("the guide's five questions have the right answers", async () => {
  const answers = await Promise.all(Object.values(guideQueries()).map((text) => ask(text)));
  expect(answers).toHaveLength(5);
  const [skilled, funnel, unanswered, insiders, shortlist] = answers;

  const read = await truthOf(await user.all('/people?hasProfile=true', 'people'));
  const contacted = [invited, replier, answered].map(({ memberId }) => memberId);
  const untouched = read.filter((one) => knowsPython(one) && !contacted.includes(one.memberId));
  expect(sorted(skilled)).toEqual(untouched.map(nameOf).sort());
  const [, , third] = pythonistas;
  expect(skilled).toContainEqual({
    name: nameOf(third),
    title: third.title,
    company: third.company.name,
    profile_url: `https://www.linkedin.com/in/${encodeURIComponent(third.publicId)}`,
  });

  expect(funnel).toEqual([
    { campaign_name: 'Spring', leads: '2', invited: '2', accepted: '1', messaged: '1', replied: '1' },
    { campaign_name: 'Autumn', leads: '1', invited: '0', accepted: '0', messaged: '0', replied: '0' },
  ]);

  expect(unanswered).toMatchObject([replier, waiting].map((one) => ({ name: nameOf(one), user_id: 'main' })));

  const { connections } = await system.sandbox.person({ id: user.memberId });
  const jobs = read
    .filter(({ memberId }) => connections.includes(memberId))
    .flatMap((one) => atFoxglove(one).map(({ title, to }) => `${nameOf(one)}, ${title}, ${to === null}`));
  expect(insiders.map(({ name, title, is_current }) => `${name}, ${title}, ${is_current}`).sort()).toEqual(
    jobs.sort(),
  );
  expect(jobs).toContain(`${nameOf(friends[0])}, Advisor, true`);

  const leads = await user.all(`/campaigns/${crawl.id}/people?lead=true`, 'people');
  const taken = [invited, replier, friends[3]].map(({ memberId }) => memberId);
  expect(sorted(shortlist)).toEqual(
    leads
      .filter(({ memberId }) => !taken.includes(memberId))
      .map(nameOf)
      .sort(),
  );
  expect(sorted(shortlist)).toContain(nameOf(third));

  const [, opening] = /^psql .* -c "(.*)"$/m.exec(GUIDE);
  expect(await ask(opening)).toHaveLength(10);
});

test('every view is a barrier, has the comments and the columns of the guide, and shows another tenant nothing', async () => {
  const views = await ask(`
    select relname as name, reloptions, obj_description(pg_class.oid) is not null and bool_and(col_description(attrelid, attnum) is not null) as commented,
      array_agg(attname::text order by attnum) as columns
    from pg_class join pg_attribute on attrelid = pg_class.oid and attnum > 0
    where relnamespace = 'reporting'::regnamespace group by pg_class.oid`);
  expect(Object.fromEntries(views.map(({ name, columns }) => [name, columns]))).toEqual(VIEWS);
  const strangerUrl = await sqlUserOf(system, await system.tenant());
  for (const { name, reloptions, commented } of views) {
    expect([reloptions, commented], name).toEqual([['security_barrier=true'], true]);
    expect(await ask(`select * from ${name}`), name).not.toEqual([]);
    expect(await query(strangerUrl, `select * from ${name}`), name).toEqual([]);
  }
});

test("a person's title and company are those of their main job, as in the API", async () => {
  const other = await system.account();
  const [{ memberId }] = await other.strangers(1);
  await system.sandbox.updatePerson({
    id: memberId,
    title: 'Cheese Buyer',
    otherJobs: [{ title: 'Board Member', company: 'Foxglove Labs' }],
  });
  const { profile } = await other.get(`/profile/${memberId}`);
  expect(profile.positions.find(({ current }) => current).title).toBe('Board Member');
  const rows = await query(
    await sqlUserOf(system, other),
    'select title, company from people where member_id = $1',
    [memberId],
  );
  expect(rows).toEqual([{ title: 'Cheese Buyer', company: profile.positions[1].companyName }]);
});

test('the views agree with the API', async () => {
  await user.post(
    '/lists',
    'URL,Owner\nlinkedin.com/in/zoë-李_1,Kim\nlinkedin.com/sales/lead/ACwAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA,Lee',
  );
  const lines = (rows, line) => rows.map((row) => line(row).join(' ')).sort();
  const agree = async (text, rows, line) =>
    expect(lines(await ask(text), Object.values), text).toEqual(lines(rows, line));

  const exported = (await user.file('/exports/people?format=jsonl'))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  await agree('select id, member_id, profile_url from people', exported, (one) => [
    one.id,
    one.memberId,
    one.profileUrl,
  ]);
  const entries = (section) =>
    exported.flatMap(({ id, profile }) => profile?.[section].map((one) => ({ ...one, id })) ?? []);
  await agree(
    'select person_id, title, company, start_year, end_year from positions',
    entries('positions'),
    (one) => [one.id, one.title, one.companyName, one.start?.year, one.end?.year],
  );
  await agree('select person_id, school, degree from educations', entries('educations'), (one) => [
    one.id,
    one.schoolName,
    one.degreeName,
  ]);
  await agree('select person_id, skill, endorsements from skills', entries('skills'), (one) => [
    one.id,
    one.name,
    one.endorsements,
  ]);

  const met = await user.all(`/campaigns/${crawl.id}/people`, 'people');
  await agree('select person_id, is_lead, score, matched, reason from crawl_people', met, (one) => [
    one.personId,
    one.lead,
    one.score,
    one.matched,
    one.reason,
  ]);
  await agree(
    `select person_id, status, user_id from campaign_leads where campaign_id = '${outreach.id}'`,
    await outreach.leads(),
    (one) => [one.personId, one.status, one.sender],
  );
  await agree(
    'select id, name, type, status from campaigns',
    await user.all('/campaigns', 'campaigns'),
    (one) => [one.id, one.name, one.type, one.status],
  );
  expect(
    await ask("select fields->>'Owner' as owner from list_rows where fields ? 'Owner' order by ordinal"),
  ).toEqual([{ owner: 'Kim' }, { owner: 'Lee' }]);
  expect(await ask('select slug from companies')).toEqual([{ slug: 'quietwater-holdings' }]);
  expect(sorted(await ask('select name from people where last_contacted_at is not null'))).toEqual(
    [invited, replier, answered].map(nameOf).sort(),
  );
});

test('a recalled text, an erased person and a secret are in no view', async () => {
  const secret = 'the-secret-of-a-webhook';
  await user.post('/webhooks', { url: `${system.url}/hook-path`, events: ['job_failed'], secret });
  await user.post('/send', { profileUrl: waiting.publicId, message: 'The offer is 90k' });
  expect(await everything()).toContain('90k');
  const thread = (await user.world.threads()).find(({ messages }) =>
    messages.some(({ text }) => text.includes('90k')),
  );
  const { id } = thread.messages.find(({ text }) => text.includes('90k'));
  await user.world.editMessage({ threadId: thread.id, id, format: 'RECALLED' });
  await user.world.message({ member: waiting.memberId, text: `Ask ${nameOf(replier)}` });
  await user.sync();
  await user.delete(`/people/${replier.memberId}`);

  const text = await everything();
  for (const gone of [
    '90k',
    'Tell me more',
    replier.memberId,
    replier.publicId,
    secret,
    'hook-path',
    'li_at',
  ])
    expect(text).not.toContain(gone);
  expect(await ask("select text from messages where form = 'recalled'")).toEqual([{ text: null }]);
});
