import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { priorityOf } from '../../core/crawl/order.js';
import { searchTextOfCareer } from '../../core/people/match/career.js';
import { query } from '../support/database.js';
import { databaseBefore } from '../support/migration.js';

test('a stored crawl keeps its order and rules, and owns the rows that nobody has touched', async () => {
  const { url, insert, migrateAll } = await databaseBefore('crawl-rules');
  const [jobId, listId, untouched, edited, seed, hit, deeper] = Array.from({ length: 7 }, () => randomUUID());
  const match = { groups: [], exclude: [] };
  const profile = {
    skills: [{ name: 'Машинное Обучение' }, { name: 'C++' }],
    positions: [
      { title: 'Co-Founder', companyName: 'Straße™ Café' },
      { title: null, companyName: null },
    ],
    educations: [],
  };
  await insert('jobs', { id: jobId, kind: 'crawl', status: 'paused', input: { match } });
  await insert('lists', { id: listId, is_edited: true });
  await insert('crawls', { job_id: jobId, list_id: listId, counts: { leads: 2 } });
  const entry = { job_id: jobId, matched: [], source: 'search', depth: 0, score: 0 };
  for (const [id, title] of [
    [untouched, 'Co-Founder'],
    [edited, 'Boss'],
  ]) {
    await insert('profiles', { person_id: id, profile });
    await insert('crawl_entries', { ...entry, person_id: id, state: 'visited', lead: true });
    await insert('list_rows', { list_id: listId, person_id: id, company: 'Straße™ Café', title, fields: {} });
  }
  await insert('crawl_entries', {
    ...entry,
    person_id: deeper,
    state: 'queued',
    source: 'also_viewed',
    depth: 1,
    score: 9,
  });
  await insert('crawl_entries', { ...entry, person_id: hit, state: 'queued', score: 2 });
  await insert('crawl_entries', { ...entry, person_id: seed, state: 'queued', source: 'seed' });
  await migrateAll();

  expect(await query(url, 'select input from jobs')).toEqual([{ input: { match, order: 'breadth' } }]);
  expect(
    await query(
      url,
      'select person_id, priority from crawl_entries where priority is not null order by priority desc',
    ),
  ).toEqual([
    { person_id: seed, priority: priorityOf('breadth', { prospect: 'seed', depth: 0, score: 0 }) },
    { person_id: hit, priority: priorityOf('breadth', { depth: 0, score: 2 }) },
    { person_id: deeper, priority: priorityOf('breadth', { depth: 1, score: 9 }) },
  ]);
  expect(await query(url, 'select person_id from list_rows where crawl_id is not null')).toEqual([
    { person_id: untouched },
  ]);
  expect(await query(url, 'select distinct search_text from profiles')).toEqual([
    { search_text: searchTextOfCareer(profile) },
  ]);
});
