import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { fireSchedule, scheduleFor } from '../../support/schedules.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const SEARCH = { type: 'search', search: { keywords: 'engineer' }, maxResults: 1 };
const described = ({ inTemporal }) => inTemporal.describe().catch(() => undefined);

/** The results of the workflows that Temporal has started for a schedule, once there are this many. */
async function firingsOf(schedule, count) {
  const actions = await eventually(async () => {
    const { recentActions } = (await described(schedule)).info;
    return recentActions.length >= count && recentActions;
  });
  return Promise.all(
    actions.map(({ action }) => system.temporal.workflow.getHandle(action.workflow.workflowId).result()),
  );
}

describe.concurrent('with the Temporal UI', () => {
  test('no run overlaps the last, whoever asks for it', async () => {
    const user = await system.account({ pace: ['fast', { caps: { searchPagesPerDay: 0 } }] });
    const schedule = await scheduleFor(system, user, SEARCH);
    await schedule.inTemporal.trigger('ALLOW_ALL');
    expect(await firingsOf(schedule, 1)).toEqual([{ jobIds: [], skipped: 'last_run_open' }]);
    expect((await user.send('POST', `${schedule.path}/run`)).error).toMatchObject({
      statusCode: 409,
      message: expect.stringContaining('last run has not ended'),
    });
    const { runs, skippedAt } = await schedule.read();
    expect(runs).toMatchObject([{ status: 'running', openJobId: runs[0].id }]);
    expect(skippedAt).not.toBeNull();

    await user.post(`/jobs/${runs[0].id}/cancel`);
    await Promise.all(
      [1, 2, 3].flatMap(() => [user.send('POST', `${schedule.path}/run`), fireSchedule(system, schedule)]),
    );
    expect((await schedule.read()).runs.map(({ status }) => status)).toEqual(['running', 'cancelled']);
  });

  test('a pause or a resume on either side shows on the other, and a trigger still starts one run', async () => {
    const user = await system.account();
    const schedule = await scheduleFor(system, user, SEARCH);
    await schedule.endedRuns(1);
    await schedule.inTemporal.pause();
    await eventually(async () => (await schedule.read()).status === 'paused');
    expect((await user.get('/attention')).paused).toContainEqual(
      expect.objectContaining({ kind: 'schedule_paused' }),
    );
    await user.post(`${schedule.path}/resume`);
    await eventually(async () => !(await described(schedule)).state.paused);

    expect((await user.post(`${schedule.path}/pause`)).schedule).toMatchObject({
      pauseReason: 'paused',
      nextRunAt: null,
    });
    await eventually(async () => (await described(schedule)).state.paused);
    await schedule.inTemporal.trigger();
    await schedule.endedRuns(2);
    await schedule.inTemporal.unpause();
    await eventually(async () => (await schedule.read()).status === 'active');
  });

  test('a new name and interval reach Temporal, and an interval that was edited there is put back', async () => {
    const user = await system.account();
    const schedule = await scheduleFor(system, user, SEARCH);
    const { nextRunAt } = (await user.patch(schedule.path, { name: 'Engineers', every: '3 days' })).schedule;
    const isInStep = async () => {
      const { action, info } = await described(schedule);
      return action.staticSummary === 'Engineers' && info.nextActionTimes[0].toISOString() === nextRunAt;
    };
    await eventually(isInStep);
    await schedule.inTemporal.update((was) => ({ ...was, spec: { intervals: [{ every: '1 day' }] } }));
    await eventually(isInStep);
    // It is left alone once it agrees.
    const { lastUpdatedAt } = (await described(schedule)).info;
    await user.post(`${schedule.path}/resume`);
    expect((await described(schedule)).info.lastUpdatedAt).toEqual(lastUpdatedAt);
  });

  test('one that Temporal has lost comes back, and the runs that it missed become one', async () => {
    const user = await system.account();
    const [current, behind] = [
      await scheduleFor(system, user, SEARCH),
      await scheduleFor(system, user, SEARCH),
    ];
    await Promise.all([current.endedRuns(1), behind.endedRuns(1)]);
    await system.sql(
      "update schedules set settled_through = settled_through - interval '30 days' where id = $1",
      [behind.id],
    );
    await Promise.all([current, behind].map(({ inTemporal }) => inTemporal.delete()));

    expect(await behind.endedRuns(2)).toHaveLength(2);
    expect((await described(behind)).info.numActionsTaken).toBe(1);
    const { info } = await eventually(() => described(current));
    expect([info.numActionsTaken, info.nextActionTimes[0].toISOString()]).toEqual([0, current.nextRunAt]);
  });

  test('one that a restore has taken out of Postgres removes itself, and starts nothing', async () => {
    const user = await system.account();
    const schedule = await scheduleFor(system, user, SEARCH);
    await schedule.endedRuns(1);
    await system.sql('delete from schedules where id = $1', [schedule.id]);
    await schedule.inTemporal.trigger();
    await eventually(async () => !(await described(schedule)));
    expect((await user.get('/jobs?kind=people_search')).jobs).toHaveLength(1);
  });
});

test('the runs that fall due while no worker runs become one, or none if the schedule is paused meanwhile', async () => {
  const user = await system.account();
  const dossier = async () =>
    (
      await user.ended(
        (
          await user.post('/dossiers', { company: 'foxglove-systems', scope: 'quick', maxJobs: 1 })
        ).jobId,
      )
    ).id;
  const dossierIds = [await dossier(), await dossier()];
  const [kept, paused] = await system.withoutWorker(async () => {
    const schedules = [];
    for (const id of dossierIds) {
      const { schedule } = await user.post(`/dossiers/${id}/schedule`, { every: '1s' });
      schedules.push({ ...schedule, inTemporal: system.temporal.schedule.getHandle(schedule.scheduleId) });
    }
    for (const schedule of schedules)
      await eventually(async () => (await described(schedule))?.info.numActionsSkippedOverlap >= 2);
    await user.patch(`/schedules/${schedules[0].id}`, { every: '1w' });
    await user.post(`/schedules/${schedules[1].id}/pause`);
    return schedules;
  });
  expect(await firingsOf(kept, 1)).toEqual([{ jobIds: [expect.any(String)], skipped: null }]);
  expect(await firingsOf(paused, 1)).toEqual([{ jobIds: [], skipped: 'paused' }]);
  expect((await user.get('/dossiers')).dossiers).toHaveLength(3);
});
