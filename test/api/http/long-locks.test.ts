import { beforeAll, describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { holdLock } from '../../support/locks.js';
import { message } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

// Each test holds its lock until the other calls have answered, so a call that waited for it would never answer.

const MORE_THAN_THE_POOL = 12;
const many = (call) => Promise.all(Array.from({ length: MORE_THAN_THE_POOL }, (_, index) => call(index)));
const statusesOf = async (replies) => new Set((await replies).map(({ status }) => status));

async function runningCampaign(system) {
  const user = await system.account();
  const campaign = await user.outreach('linkedin.com/in/ada-lind', [message('Hello')]);
  const [list] = (await user.get('/lists')).lists;
  const [{ personId }] = (await user.get(`/lists/${list.id}/leads`)).leads;
  const hold = (statement, values) => holdLock(system.settings.DATABASE_URL, statement, values);
  return {
    user,
    campaign,
    rows: `/lists/${list.id}/leads`,
    row: `/lists/${list.id}/leads/${personId}`,
    hold,
    holdList: () => hold('select from lists where id = $1 for no key update', [list.id]),
  };
}

describe('with the default settings', () => {
  const system = sharedSystem({ hasWorker: false });

  test('edits that wait for an import keep nobody waiting, and are all made when it ends', async () => {
    const { user, campaign, rows, row, holdList } = await runningCampaign(system);
    const other = await system.tenant();
    const lock = await holdList();
    const edits = many((index) => user.send('PATCH', row, { fields: { [`Field ${index}`]: 'x' } }));
    await lock.waitedForBy(4);

    expect((await other.send('GET', '/lists')).status).toBe(200);
    expect((await user.send('POST', `${campaign.path}/pause`)).status).toBe(200);
    expect((await user.send('POST', '/lists', 'linkedin.com/in/ben-holt')).status).toBe(201);

    await lock.release();
    expect(await statusesOf(edits)).toEqual(new Set([200]));
    expect(Object.keys((await user.get(rows)).leads[0].fields)).toHaveLength(MORE_THAN_THE_POOL);
  });

  test("slow searches take only their tenant's share of the pool, and no pause waits for them", async () => {
    const { user, rows, hold } = await runningCampaign(system);
    const crawl = await user.crawl({ search: { keywords: 'sales' } });
    const other = await system.tenant();
    const lock = await hold('lock table list_rows');
    const searches = many(() => user.send('GET', `${rows}?q=ada`));
    await lock.waitedForBy(3);

    expect((await other.send('GET', '/accounts')).status).toBe(200);
    expect((await user.send('GET', '/accounts')).status).toBe(200);
    expect((await user.send('POST', '/inbox/pause')).status).toBe(200);
    expect((await user.send('PATCH', '/accounts/main', { paused: true })).status).toBe(200);
    expect((await user.send('POST', `/jobs/${crawl.id}/cancel`)).status).toBe(200);
    expect(await lock.countWaiters()).toBe(3);

    await lock.release();
    expect(await statusesOf(searches)).toEqual(new Set([200]));
  });

  test('calls that wait for an erasure leave room for others, and a campaign can be paused', async () => {
    const { user, campaign, hold } = await runningCampaign(system);
    const other = await system.tenant();
    const lock = await hold('select from accounts where id = $1 for no key update', [campaign.accountId]);
    const calls = many(() => user.send('POST', '/writes/hold'));
    await lock.waitedForBy(4);

    expect((await other.send('GET', '/lists')).status).toBe(200);
    expect((await user.send('POST', `${campaign.path}/pause`)).status).toBe(200);

    await lock.release();
    expect(await statusesOf(calls)).toEqual(new Set([200]));
  });
});

describe('a deletion that holds its locks for long', () => {
  const system = sharedSystem({ hasWorker: false });

  // This stands for a large tenant: deleting people takes as long as the test holds the advisory lock.
  beforeAll(() =>
    system.sql(`
      create function be_slow() returns trigger language plpgsql as $$
      begin
        while not pg_try_advisory_xact_lock_shared(1) loop perform pg_sleep(0.02); end loop;
        return null;
      end $$;
      create trigger be_slow before delete on people execute function be_slow()`),
  );

  const isDeleting = async () =>
    (
      await system.sql(
        "select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'",
      )
    ).length > 0;

  async function statusDuringDeletion(call) {
    await eventually(isDeleting);
    let status = 0;
    void call().then((reply) => {
      status = reply.status;
    });
    return eventually(() => status);
  }

  test('gives way to the pause of a campaign and of an account, and then erases the person', async () => {
    const { user, campaign, rows, hold } = await runningCampaign(system);
    const [{ personId }] = (await user.get(rows)).leads;
    await user.post(`${campaign.path}/leads/${personId}/pause`);
    // With both of their ids known, the erasure does not wait for a lookup on LinkedIn.
    const [{ memberId }] = await system.people(1);
    await system.sql('update people set member_id = $2 where id = $1', [personId, memberId]);
    const lock = await hold('select pg_advisory_xact_lock(1)');
    const erasure = user.send('DELETE', `/people/${personId}`);

    expect(await statusDuringDeletion(() => user.send('POST', `${campaign.path}/pause`))).toBe(200);
    expect(await statusDuringDeletion(() => user.send('PATCH', '/accounts/main', { paused: true }))).toBe(
      200,
    );
    expect((await user.get(rows)).leads).toHaveLength(1);

    await lock.release();
    expect((await erasure).status).toBe(200);
    expect((await user.get(rows)).leads).toEqual([]);
    expect((await user.progress(campaign.id)).status).toBe('paused');
    expect(await user.events('campaign_paused')).toHaveLength(1);
  });

  test('gives way to a hold on all writes, and then deletes the account', async () => {
    const { user, hold } = await runningCampaign(system);
    const lock = await hold('select pg_advisory_xact_lock(1)');
    const deletion = user.send('DELETE', '/accounts/main');

    expect(await statusDuringDeletion(() => user.send('POST', '/writes/hold'))).toBe(200);

    await lock.release();
    expect((await deletion).status).toBe(200);
    expect((await user.get('/accounts')).accounts).toEqual([]);
  });
});

describe('while a transaction waits for its lock', () => {
  const system = sharedSystem({ hasWorker: false, database: { lockWaitMs: 600_000 } });

  test("an edit of a row does not hold its campaign's lock", async () => {
    const { user, campaign, row, holdList } = await runningCampaign(system);
    const lock = await holdList();
    const edit = user.send('PATCH', row, { firstName: 'Ada' });
    await lock.waitedForBy(1);
    expect((await user.send('POST', `${campaign.path}/pause`)).status).toBe(200);
    await lock.release();
    expect((await edit).status).toBe(200);
  });
});
