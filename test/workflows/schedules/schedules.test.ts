import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { mcpClient } from '../../support/mcp.js';
import { scheduleFor } from '../../support/schedules.js';
import { url } from '../../support/steps.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

describe.concurrent('a schedule', () => {
  test('fires by itself, adds only new people, and keeps the campaign on its list open until it is deleted', async () => {
    const user = await system.account();
    const [first, second] = (await user.strangers(10)).filter(({ anonymous }) => !anonymous);
    const appear = ({ memberId }) => system.sandbox.updatePerson({ id: memberId, headline: 'Quokka keeper' });
    await appear(first);
    const schedule = await scheduleFor(system, user, {
      type: 'search',
      every: '10s',
      search: { keywords: 'quokka' },
    });
    expect(schedule).toMatchObject({ status: 'active', name: 'Scheduled search' });
    expect(schedule.runs).toHaveLength(1);
    const { campaign } = await user.post('/campaigns', {
      type: 'outreach',
      name: 'Keepers',
      listId: schedule.listId,
      steps: [{ type: 'follow' }],
    });
    await user.waitsFor(campaign.id, 'no_leads');
    await eventually(async () => (await user.world.writes()).length === 1);

    await appear(second);
    await eventually(async () => (await user.world.writes()).length === 2);
    const runs = await eventually(async () => {
      const ended = await schedule.endedRuns(2);
      return ended.reduce((sum, { added }) => sum + added, 0) === 2 && ended;
    });
    expect(Date.parse(runs[1].startedAt)).toBeGreaterThanOrEqual(Date.parse(schedule.nextRunAt));
    expect((await user.get(`/jobs/${runs[1].id}`)).job).toMatchObject({
      kind: 'people_search',
      scheduleId: schedule.id,
    });
    expect((await user.get(`/lists/${schedule.listId}`)).sources).toHaveLength(1);

    // Temporal has the schedule's id and name, and nothing of what it looks for.
    const { action, state, info, raw } = await schedule.inTemporal.describe();
    expect(schedule.scheduleId).toContain(schedule.id);
    expect([action.staticSummary, state.note]).toEqual(['Scheduled search', 'Scheduled search']);
    const histories = [info.recentActions[0].action.workflow.workflowId, `people_search-${runs[1].id}`].map(
      (id) => system.history(id),
    );
    expect(historyText([raw, ...(await Promise.all(histories))])).not.toMatch(/quokka/i);

    await user.delete(schedule.path);
    expect((await user.ended(campaign.id)).status).toBe('completed');
    expect((await user.world.writes()).map(({ to }) => to)).toEqual([first.memberId, second.memberId]);
    await eventually(() =>
      schedule.inTemporal.describe().then(
        () => false,
        (error) => /not found/i.test(error.message),
      ),
    );
  });

  test('of each type starts the job of its one-off request, and says what that added', async () => {
    const user = await system.account({ salesNavigator: true });
    const [seed, inviter, responder] = await system.people(3, 1500);
    await user.world.invite({ member: inviter.memberId });
    const post = await system.sandbox.addPost({ author: 'foxglove-systems' });
    await system.sandbox.respond({ post: post.id, member: responder.memberId });
    const { list } = await user.post('/lists', url(seed));
    const cases = [
      [{ type: 'sales_navigator', keywords: 'engineer', maxResults: 3 }, 'sales_search', 3],
      [{ type: 'crawl', seeds: [seed.publicId], maxDepth: 0 }, 'crawl', 1],
      [{ type: 'post', post: post.url }, 'post_responders', 1],
      [{ type: 'invitations' }, 'inviters', 1],
      [{ type: 'profiles', listId: list.id, changedListId: 'new' }, 'profiles', 0],
      [
        { type: 'dossier', companies: ['foxglove-systems', 'junipero-studio'], scope: 'quick', maxJobs: 1 },
        'dossier',
        2,
      ],
    ];
    for (const [body, kind, added] of cases) {
      const schedule = await scheduleFor(system, user, body);
      const [run] = await schedule.endedRuns(1);
      expect(run, body.type).toMatchObject({ status: 'completed', added, error: null });
      expect((await user.get(`/jobs/${run.id}`)).job.kind).toBe(kind);
      // A later run reads the stored settings.
      await schedule.inTemporal.trigger();
      const [, again] = await schedule.endedRuns(2);
      expect(again.status, body.type).toBe('completed');
      await user.delete(schedule.path);
    }
  });

  test('is made, changed, run and deleted through MCP', async () => {
    const user = await system.account();
    const agent = await mcpClient(system.url, user.key);
    const made = await agent.use('create_schedule', {
      type: 'search',
      every: '1 week',
      search: { keywords: 'engineer' },
      maxResults: 2,
    });
    const { id, runs } = made.untrusted.schedule;
    await user.ended(runs[0].id);
    await agent.use('edit_schedule', { id, maxResults: 3, every: '2w' });
    const { jobId } = (await agent.use('control_schedule', { id, command: 'run' })).untrusted;
    await user.ended(jobId);
    expect((await agent.use('list_schedules', {})).untrusted.schedules).toMatchObject([
      { every: '2w', settings: { maxResults: 3 }, runs: [{ added: 3 }, { added: 2 }] },
    ]);
    await agent.use('control_schedule', { id, command: 'delete' });
    expect((await user.get('/schedules')).schedules).toEqual([]);
  });
});
