import { describe, expect, test } from 'vitest';
import { MOST_SCHEDULES } from '../../../core/schedules/schedule.js';
import { dumpDatabase } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { fireSchedule, scheduleFor } from '../../support/schedules.js';
import { url } from '../../support/steps.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const SEARCH = { type: 'search', every: '1w', search: { keywords: 'engineer' }, maxResults: 1 };
const NO_SUCH_ID = '00000000-0000-4000-8000-000000000000';

const needs = async (user) =>
  (await user.get('/attention')).items.filter(({ kind }) => kind.startsWith('schedule'));
const withKey = async (user, key) => user.withKey((await user.post('/keys', key)).apiKey);

describe.concurrent('a schedule', () => {
  test('that is invalid is refused with the cause, and leaves nothing behind', async () => {
    const user = await system.account();
    const { list } = await user.post('/lists', url((await system.people(1))[0]));
    for (const [body, status, cause] of [
      [{ ...SEARCH, type: 'employees' }, 400, /type/],
      [{ ...SEARCH, every: '9s' }, 400, /at least 10 seconds/],
      [{ ...SEARCH, every: 'sometimes' }, 400, /every/],
      [{ ...SEARCH, seeds: ['ann'] }, 400, /seeds/],
      [{ ...SEARCH, search: undefined }, 400, /`search` or `url`/],
      [{ ...SEARCH, listId: NO_SUCH_ID }, 404, /no such list/],
      [{ type: 'crawl', every: '1w' }, 400, /nowhere to start/],
      [{ type: 'post', every: '1w' }, 400, /`post` or `author`/],
      [{ type: 'profiles', every: '1w' }, 400, /listId/],
      [
        { type: 'profiles', every: '1w', listId: list.id, changedListId: list.id },
        400,
        /the list that is read/,
      ],
      [{ type: 'dossier', every: '1w' }, 400, /`company` or `companies`/],
      [{ type: 'dossier', every: '1w', companies: ['acme', 'https://linkedin.com/in/ann'] }, 400, /in\/ann/],
    ]) {
      const { error } = await user.send('POST', '/schedules', body);
      expect(error, JSON.stringify(body)).toMatchObject({
        statusCode: status,
        message: expect.stringMatching(cause),
      });
    }
    expect((await user.get('/schedules')).schedules).toEqual([]);
    expect((await user.get('/lists')).lists).toHaveLength(1);

    const real = await system.account({ of: await system.tenant({ sandbox: false }), pace: [] });
    expect((await real.send('POST', '/schedules', { ...SEARCH, every: '59m' })).error.message).toContain(
      'an hour',
    );
  });

  test('is made once under one key, and only up to the limit', async () => {
    const user = await system.account();
    const make = () => user.post('/schedules', SEARCH, { 'idempotency-key': 'once' });
    const [{ schedule }, repeat] = await Promise.all([make(), make()]);
    expect(repeat.schedule).toMatchObject({ id: schedule.id, runs: [{ id: schedule.runs[0].id }] });

    // The sweep would create these in Temporal, so they are gone again at once.
    const copies = `
      insert into schedules (id, tenant_id, temporal_id, name, type, every, settings, pause_reason, counts_from, settled_through, created_at)
      select gen_random_uuid(), tenant_id, gen_random_uuid(), 'Copy', type, every, settings, 'paused', counts_from, settled_through, created_at
      from schedules, generate_series(2, $2) where id = $1`;
    await system.sql(copies, [schedule.id, MOST_SCHEDULES]);
    const { error } = await user.send('POST', '/schedules', SEARCH);
    await system.sql("delete from schedules where name = 'Copy'");
    expect(error.message).toBe(`A tenant can have at most ${MOST_SCHEDULES} schedules.`);
  });

  test('takes the settings of its type in an edit, and refuses others and a stale version', async () => {
    const user = await system.account();
    const schedule = await scheduleFor(system, user, { ...SEARCH, match: { exclude: ['sales'] } });
    const edit = { url: 'https://www.linkedin.com/search/results/people/?keywords=nurse', match: null };
    const { settings } = (await user.patch(schedule.path, { ...edit, version: schedule.version })).schedule;
    expect(settings).toEqual({
      search: { keywords: 'nurse' },
      maxResults: 1,
      listId: schedule.listId,
      pace: {},
    });
    for (const [body, code] of [
      [{ name: 'Late', version: schedule.version }, 'stale_version'],
      [{ seeds: ['ann'] }, 'invalid_request'],
      [{ maxResults: 5000 }, 'invalid_request'],
      [{ every: '1s' }, 'invalid_request'],
      [{ listId: NO_SUCH_ID }, 'not_found'],
    ])
      expect((await user.send('PATCH', schedule.path, body)).error.code, JSON.stringify(body)).toBe(code);
    expect(await schedule.read()).toMatchObject({ name: schedule.name, every: '1w', settings });
  });

  test('pauses with a reason when its list is deleted, and goes on with another', async () => {
    const user = await system.account();
    const schedule = await scheduleFor(system, user, { ...SEARCH, name: 'Engineers' });
    await schedule.endedRuns(1);
    const { deletion } = await user.get(`/lists/${schedule.listId}/deletion`);
    expect(deletion.keeps).toContainEqual({ kind: 'schedule', id: schedule.id, name: 'Engineers' });
    await user.delete(`/lists/${schedule.listId}`);

    expect(await schedule.read()).toMatchObject({ status: 'paused', pauseReason: 'list_deleted' });
    expect(await needs(user)).toMatchObject([
      { kind: 'schedule_stopped', message: expect.stringMatching(/"Engineers".*list has been deleted/) },
    ]);
    await eventually(async () => (await schedule.inTemporal.describe()).state.paused);
    expect(await fireSchedule(system, schedule)).toEqual({ jobIds: [], skipped: 'list_deleted' });
    for (const command of ['resume', 'run'])
      expect((await user.send('POST', `${schedule.path}/${command}`)).error.message).toContain(
        'list has been deleted',
      );
    expect(await user.events('schedule_paused')).toMatchObject([
      { scheduleId: schedule.id, reason: 'list_deleted' },
    ]);

    const { listId } = (await user.patch(schedule.path, { listId: null })).schedule;
    await user.post(`${schedule.path}/resume`);
    await user.ended((await fireSchedule(system, schedule)).jobIds[0]);
    expect((await user.get(`/lists/${listId}`)).list.size).toBe(1);
    expect(await needs(user)).toEqual([]);
  });

  test('pauses with a reason when its account is deleted, and goes on with another', async () => {
    const user = await system.account();
    const leaver = await system.account({ of: user, userId: 'leaver' });
    const schedule = await scheduleFor(system, leaver, SEARCH);
    await schedule.endedRuns(1);
    await user.delete('/accounts/leaver');
    expect((await user.get(schedule.path)).schedule).toMatchObject({
      pauseReason: 'account_deleted',
      accountId: null,
    });
    expect(await user.events('schedule_paused')).toHaveLength(1);
    expect(await needs(user.as())).toHaveLength(1);
    const colleague = await withKey(user, { accounts: ['main'] });
    expect((await colleague.send('PATCH', schedule.path, { userId: 'main' })).status).toBe(404);

    await user.patch(schedule.path, { userId: 'main' });
    await user.post(`${schedule.path}/resume`);
    const { jobId } = await user.post(`${schedule.path}/run`);
    expect((await user.ended(jobId)).status).toBe('completed');
    expect(await user.requests('search_people')).not.toEqual([]);
  });

  test("pauses with a reason when its working hours no longer meet the account's", async () => {
    const user = await system.account();
    const hoursOn = (day) => ({ workingHours: { days: [day], from: '09:00', to: '10:00' } });
    const schedule = await scheduleFor(system, user, { ...SEARCH, pace: hoursOn('mon') });
    await user.send('POST', `/jobs/${schedule.runs[0].id}/cancel`);
    await user.patch('/accounts/main', { pace: hoursOn('tue') });
    expect(await fireSchedule(system, schedule)).toEqual({ jobIds: [], skipped: 'invalid' });
    expect((await schedule.read()).pauseMessage).toMatch(/working hours never fall within/);
  });

  test('of dossiers keeps no dossier waiting that someone has asked for', async () => {
    const user = await system.account();
    const quick = { scope: 'quick', maxJobs: 1 };
    const schedule = await scheduleFor(system, user, {
      ...quick,
      type: 'dossier',
      companies: ['foxglove-systems', 'junipero-studio'],
      pace: { minGapSeconds: 3600 },
    });
    await eventually(async () => (await user.progress(schedule.runs[0].id)).done > 0);
    const { jobId } = await user.post('/dossiers', { ...quick, company: 'quietwater-holdings' });
    expect((await user.ended(jobId)).status).toBe('completed');
    expect((await schedule.read()).runs).toMatchObject([{ status: 'running' }]);
  });

  test('whose last run failed needs the owner', async () => {
    const user = await system.account();
    const schedule = await scheduleFor(system, user, { type: 'sales_navigator', keywords: 'engineer' });
    expect(await schedule.endedRuns(1)).toMatchObject([
      { status: 'failed', error: { code: 'no_sales_navigator' } },
    ]);
    expect(await needs(user)).toMatchObject([
      { kind: 'schedule_failed', message: expect.stringContaining('Sales Navigator') },
    ]);
  });

  test("lets an agent's key give nobody to a campaign that sends without approval", async () => {
    const owner = await system.account();
    const agent = await withKey(owner, { scope: 'write_with_approval' });
    const nobody = { ...SEARCH, search: { keywords: 'zznobody' } };
    const [owners, agents] = [
      await scheduleFor(system, owner, nobody),
      await scheduleFor(system, agent, nobody),
    ];
    await Promise.all([owners.endedRuns(1), agents.endedRuns(1)]);
    await agent.patch(agents.path, { search: SEARCH.search });
    for (const { listId } of [owners, agents])
      await owner.post('/campaigns', {
        type: 'outreach',
        name: 'Unasked',
        listId,
        steps: [{ type: 'follow' }],
      });
    await agent.post(`${owners.path}/pause`);

    for (const [method, path, body] of [
      ['POST', '/schedules', { ...SEARCH, listId: owners.listId }],
      ['POST', '/schedules', { type: 'crawl', every: '1w', search: SEARCH.search, listId: owners.listId }],
      [
        'POST',
        '/schedules',
        { type: 'profiles', every: '1w', listId: agents.listId, changedListId: owners.listId },
      ],
      ['PATCH', owners.path, { search: SEARCH.search }],
      ['PATCH', owners.path, { every: '10s' }],
      ['POST', `${owners.path}/resume`],
      ['POST', `${owners.path}/run`],
      ['POST', `${agents.path}/run`],
    ])
      expect((await agent.send(method, path, body)).status, `${method} ${JSON.stringify(body)}`).toBe(403);
    expect(await fireSchedule(system, agents)).toEqual({ jobIds: [], skipped: 'needs_approval' });
    expect((await agent.send('POST', `${agents.path}/resume`)).status).toBe(403);
    expect(await owner.world.writes()).toEqual([]);

    // The owner takes it over by resuming it.
    await owner.post(`${agents.path}/resume`);
    await fireSchedule(system, agents);
    await eventually(async () => (await owner.world.writes()).length === 1);
  });

  test("lets an agent's key give nobody to such a campaign by way of watches", async () => {
    const owner = await system.account();
    const agent = await withKey(owner, { scope: 'write_with_approval' });
    const agents = await scheduleFor(system, agent, { ...SEARCH, search: { keywords: 'zznobody' } });
    await agents.endedRuns(1);
    const watch = (listId, changedListId = 'new') =>
      scheduleFor(system, owner, { type: 'profiles', listId, changedListId });
    const first = await watch(agents.listId);
    const second = await watch(first.changedListId);
    // Watches can form a ring.
    await watch(second.changedListId, first.changedListId);
    const fill = () => agent.send('POST', '/lists/search', { search: SEARCH.search, listId: agents.listId });
    expect((await fill()).status).toBe(202);

    await owner.post('/campaigns', {
      type: 'outreach',
      name: 'Congratulations',
      listId: second.changedListId,
      steps: [{ type: 'follow' }],
    });
    expect((await fill()).status).toBe(403);
    expect((await agent.send('PATCH', agents.path, { search: SEARCH.search })).status).toBe(403);
  });

  test("and its list are out of reach of a key without the schedule's account", async () => {
    const owner = await system.account();
    await system.account({ of: owner, userId: 'sales' });
    const colleague = (await withKey(owner, { accounts: ['sales'] })).as('sales');
    const [owners, own] = [
      await scheduleFor(system, owner, SEARCH),
      await scheduleFor(system, colleague, SEARCH),
    ];
    expect((await colleague.get('/schedules')).schedules.map(({ id }) => id)).toEqual([own.id]);
    for (const [method, path, body, status] of [
      ['POST', `${owners.path}/pause`, undefined, 404],
      ['PATCH', own.path, { userId: 'main' }, 404],
      ['PATCH', own.path, { listId: owners.listId }, 403],
      ['POST', '/schedules', { ...SEARCH, listId: owners.listId }, 403],
      ['DELETE', `/lists/${owners.listId}`, undefined, 403],
    ])
      expect((await colleague.send(method, path, body)).status, `${method} ${path}`).toBe(status);
  });

  test('forgets a seed or an author who is erased, in Temporal too, and pauses', async () => {
    const user = await system.account();
    const [erased, other] = await system.people(2, 1700);
    const name = `${erased.firstName} ${erased.lastName}`;
    const crawl = await scheduleFor(system, user, {
      type: 'crawl',
      name: `Around ${name}`,
      seeds: [erased.publicId, other.publicId],
      maxDepth: 0,
    });
    const posts = await scheduleFor(system, user, { type: 'post', author: erased.memberId });
    await Promise.all([crawl.endedRuns(1), posts.endedRuns(1)]);
    await user.delete(`/people/${erased.publicId}`);

    expect(await crawl.read()).toMatchObject({
      name: 'Around [erased]',
      pauseReason: 'source_erased',
      settings: { seeds: [expect.stringContaining(encodeURIComponent(other.publicId))] },
    });
    expect((await posts.read()).pauseReason).toBe('source_erased');
    const stored = await dumpDatabase(system.settings.DATABASE_URL);
    expect(
      [erased.publicId, encodeURIComponent(erased.publicId), erased.memberId, name].filter((trace) =>
        stored.includes(trace),
      ),
    ).toEqual([]);
    await eventually(async () => !historyText((await crawl.inTemporal.describe()).raw).includes(name));

    await user.post(`${crawl.path}/resume`);
    expect((await user.send('POST', `${posts.path}/resume`)).error.message).toContain('erased');
    const again = await user.send('POST', '/schedules', {
      type: 'crawl',
      every: '1w',
      seeds: [erased.publicId],
    });
    expect(again.error.code).toBe('erased');
  });
});
