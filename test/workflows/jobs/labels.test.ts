import { randomUUID } from 'node:crypto';
import type { WorkflowHandle } from '@temporalio/client';
import { beforeAll, describe, expect, test } from 'vitest';
import { SEARCH_ATTRIBUTES, WORKFLOW_OF } from '../../../core/jobs/job.js';
import { GENERATION, taskQueueOf } from '../../../core/temporal/task-queue.js';
import * as workflows from '../../../workflows/index.js';
import { eventually } from '../../support/eventually.js';
import { detailsOf } from '../../support/history.js';
import { scheduleFor } from '../../support/schedules.js';
import { historyText, ownSystem, sharedSystem } from '../../support/system.js';

const system = sharedSystem({ expectsErrors: true });

const olderQueue = () => taskQueueOf(system.settings, GENERATION - 1);
const WAIT = [{ type: 'wait', duration: '2d' }, { type: 'follow' }];

async function labelsOf({ workflowId }, { temporal } = system) {
  const described = await temporal.workflow.getHandle(workflowId).describe();
  const { AndanteName: [name] = [], AndanteUserId: [userId] = [] } = described.searchAttributes;
  return { name, userId, summary: await described.staticSummary() };
}

const hasName = (work, name, of) => eventually(async () => (await labelsOf(work, of)).name === name);

// The sweep that ends it comes every 15 seconds, so the other tests run meanwhile.
let stray: WorkflowHandle;
let ofDeletedJob: WorkflowHandle;
beforeAll(async () => {
  const options = { workflowId: `stray-${Date.now()}`, taskQueue: olderQueue(), args: [{ type: 'crawl' }] };
  stray = await system.temporal.workflow.start(WORKFLOW_OF.crawl, options);
  const jobId = randomUUID();
  ofDeletedJob = await system.temporal.workflow.start(WORKFLOW_OF.crawl, {
    ...options,
    workflowId: `crawl-${jobId}`,
    args: [{ jobId }],
  });
});

describe.concurrent('labels', () => {
  test('a campaign and its leads show its name, their numbers and their senders, through a rename and a restart', async () => {
    const [name, newName] = [`Founders ${randomUUID()}`, 'Founders [in](Berlin)'];
    const user = await system.account({ userId: 'ana' });
    await system.account({ of: user, userId: 'ben' });
    const people = await user.strangers(2);
    const campaign = await user.outreach(people, WAIT, { name, senders: ['ana', 'ben'] });
    const leads = await Promise.all(people.map((person) => campaign.lead(person, 'delay')));
    expect(leads.map(({ sender }) => sender).sort()).toEqual(['ana', 'ben']);

    expect(await labelsOf(campaign)).toEqual({
      name,
      userId: 'ana',
      summary: `Campaign \`${name}\`, account \`ana\`. Outreach from 2 senders`,
    });
    for (const [index, lead] of leads.entries())
      expect(await labelsOf(lead)).toEqual({
        name,
        userId: lead.sender,
        summary: `Lead ${index + 1} of campaign \`${name}\`, account \`${lead.sender}\``,
      });
    const [started] = (await system.history(leads[0].workflowId)).events;
    expect(historyText(started.workflowExecutionStartedEventAttributes.input)).toContain(
      'Lead 1 of campaign',
    );
    const count = async (query) => (await system.temporal.workflow.count(query)).count;
    await eventually(async () => (await count(`AndanteName = "${name}"`)) === 3);
    expect(await count(`AndanteName = "${name}" AND AndanteUserId = "ben"`)).toBe(1);
    const histories = historyText(
      await Promise.all([campaign, ...leads].map(({ workflowId }) => system.history(workflowId))),
    );
    for (const { lastName, publicId } of people)
      expect(histories).not.toMatch(new RegExp(`${lastName}|${publicId}`));

    await user.patch(campaign.path, { name: newName });
    await Promise.all([campaign, ...leads].map((work) => hasName(work, newName)));
    const heading = `Lead 2 of campaign \`${newName}\`, account \`${leads[1].sender}\``;
    expect(await detailsOf(system.temporal, leads[1].workflowId)).toContain(heading);

    await system.temporal.workflow.start('unknownToThisCode', {
      workflowId: leads[1].workflowId,
      taskQueue: olderQueue(),
      workflowIdConflictPolicy: 'TERMINATE_EXISTING',
    });
    await hasName(leads[1], newName);
    expect((await labelsOf(leads[1])).summary).toBe(`${heading}. Begun afresh from Postgres`);
  });

  test('a crawl spends no event on its labels until it is renamed, even while it is paused', async () => {
    const user = await system.account();
    const crawl = await user.crawl({ name: 'Before', search: { keywords: 'engineer' }, maxProfiles: 500 });
    await eventually(async () => (await user.progress(crawl.id)).done >= 3);
    await user.post(`/campaigns/${crawl.id}/pause`);
    const labelUpdates = async () =>
      (await system.history(crawl.workflowId)).events.filter(
        ({ upsertWorkflowSearchAttributesEventAttributes: upsert }) =>
          ['AndanteName', 'AndanteUserId'].some((name) => upsert?.searchAttributes.indexedFields[name]),
      );
    expect(await labelUpdates()).toEqual([]);
    await user.patch(`/campaigns/${crawl.id}`, { name: 'After' });
    await hasName(crawl, 'After');
    await user.post(`/campaigns/${crawl.id}/cancel`);
  });

  test("a dossier shows its company's slug, and never what was typed", async () => {
    const user = await system.account();
    const request = {
      company: ['Oxbow Analytics', 'https://www.linkedin.com/in/quokka'],
      maxLeaders: 0,
      maxSearchPages: 1,
    };
    const { jobs } = await user.post('/dossiers', request);
    await user.ended(jobs[0].jobId);
    await hasName(jobs[0], 'tarnwick-group');
    expect(await detailsOf(system.temporal, jobs[0].workflowId)).toContain(
      'Dossier on `tarnwick-group`, account `main`',
    );
    expect(await labelsOf(jobs[1])).toMatchObject({ name: undefined, userId: 'main' });
    expect(historyText(await system.history(jobs[1].workflowId))).not.toContain('quokka');
  });

  test('a schedule and its runs show its name, and a one-off search only its account', async () => {
    const user = await system.account();
    const search = { search: { keywords: 'quokka' }, maxResults: 1 };
    const schedule = await scheduleFor(system, user, { type: 'search', name: 'Weekly', ...search });
    const [run] = await schedule.endedRuns(1);
    await schedule.inTemporal.trigger();
    await schedule.endedRuns(2);
    const { info, action, searchAttributes } = await eventually(async () => {
      const described = await schedule.inTemporal.describe();
      return described.info.recentActions.length > 0 && described;
    });
    expect(action.args[0].about).toBe('Schedule `Weekly`, account `main`');
    expect(searchAttributes).toMatchObject({ AndanteName: ['Weekly'], AndanteUserId: ['main'] });
    expect(await labelsOf(info.recentActions[0].action.workflow)).toEqual({
      name: 'Weekly',
      userId: 'main',
      summary: 'Weekly',
    });
    expect((await labelsOf({ workflowId: `people_search-${run.id}` })).summary).toMatch(
      /^Run of schedule `Weekly`, account `main`\./,
    );
    await user.patch(schedule.path, { name: 'Monday' });
    await eventually(
      async () => (await schedule.inTemporal.describe()).searchAttributes.AndanteName[0] === 'Monday',
    );

    const oneOff = await user.ended((await user.post('/lists/search', search)).jobId);
    expect(oneOff.name).toContain('quokka');
    expect(await labelsOf(oneOff)).toMatchObject({ name: undefined, userId: 'main' });
    expect(historyText(await system.history(oneOff.workflowId))).not.toContain('quokka');
  });

  test('a workflow that is started directly fails, and says what to do instead', async () => {
    const body = { type: 'crawl', name: 'Direct', seeds: ['someone'] };
    const id = randomUUID();
    const starts = [
      ...Object.keys(workflows).flatMap((type) => [
        [type, randomUUID(), [body]],
        [type, randomUUID(), [null]],
      ]),
      ['webhookDelivery', 'webhook-undefined', [body]],
      ...[undefined, 'mine', id].map((jobId) => [WORKFLOW_OF.crawl, `crawl-${jobId}`, [{ ...body, jobId }]]),
      [WORKFLOW_OF.outreach, `dossier-${id}`, [{ jobId: id }]],
    ];
    const messages = await Promise.all(
      starts.map(([type, workflowId, args]) =>
        system.temporal.workflow
          .execute(type, { workflowId, taskQueue: taskQueueOf(system.settings), args })
          .then(
            () => `${workflowId} did not fail`,
            ({ message, cause }) => `${message} ${cause?.message}`,
          ),
      ),
    );
    expect(messages.filter((message) => !/POST \/api\/campaigns.*andante\/temporal/.test(message))).toEqual(
      [],
    );
  });
});

test('with labels off, no history and no schedule has a name or a userId', async () => {
  const own = await ownSystem({ environment: { ANDANTE_TEMPORAL_LABELS: 'false' } });
  const user = await own.account({ userId: 'quokka' });
  const [person] = await user.strangers(1);
  const campaign = await user.outreach([person], WAIT, { name: 'Quokka' });
  const schedule = await scheduleFor(own, user, { type: 'invitations', name: 'Quokka' });
  const [lead, [run]] = await Promise.all([campaign.lead(person, 'delay'), schedule.endedRuns(1)]);
  const ids = [campaign.workflowId, lead.workflowId, `inviters-${run.id}`];
  const seen = await Promise.all([...ids.map((id) => own.history(id)), schedule.inTemporal.describe()]);
  expect(historyText(seen)).toContain(campaign.id);
  expect(historyText(seen)).not.toMatch(/quokka/i);
});

test('work goes on where the attributes cannot be registered, and is labelled once they exist', async () => {
  const namespace = randomUUID();
  const { workflowService, operatorService } = system.temporal.connection;
  await workflowService.registerNamespace({
    namespace,
    workflowExecutionRetentionPeriod: { seconds: 86_400 },
  });
  const add = (...names) =>
    operatorService
      .addSearchAttributes({
        namespace,
        searchAttributes: Object.fromEntries(names.map((name) => [name, 2])),
      })
      .then(
        () => true,
        () => false,
      );
  const { name, userId, ...others } = SEARCH_ATTRIBUTES;
  await eventually(() => add(...Object.values(others)));
  // A namespace has room for only so many Keyword attributes.
  const fillers = [];
  while (await add(`Filler${fillers.length}`)) fillers.push(`Filler${fillers.length}`);

  const own = await ownSystem({ environment: { TEMPORAL_NAMESPACE: namespace }, expectsErrors: true });
  const user = await own.account();
  const [person] = await user.strangers(1);
  const campaign = await user.outreach([person], WAIT, { name: 'Early' });
  const lead = await campaign.lead(person, 'delay');
  expect(await labelsOf(lead, own)).toEqual({ summary: 'Lead 1 of campaign `Early`, account `main`' });

  // With no worker, only the API can notice.
  await own.withoutWorker(async () => {
    await operatorService.removeSearchAttributes({ namespace, searchAttributes: fillers.slice(0, 2) });
    await add(name, userId);
    await eventually(async () => {
      const crawl = await user.crawl({ name: 'Late', seeds: [person.publicId], maxProfiles: 1 });
      await user.post(`/campaigns/${crawl.id}/cancel`);
      return (await labelsOf(crawl, own).catch(() => ({}))).name === 'Late';
    });
  });
  await user.patch(campaign.path, { name: 'Renamed' });
  await hasName(lead, 'Renamed', own);
});

test("one that is started directly on an older release's queue is terminated, with the same advice", async () => {
  await expect(stray.result()).rejects.toThrow('andante/temporal');
});

test("one on an older release's queue whose job was deleted is terminated, and blames nobody", async () => {
  const { message } = await ofDeletedJob.result().catch((error) => error);
  expect(message).toContain('was deleted');
  expect(message).not.toMatch(/directly|andante\/temporal/);
});
