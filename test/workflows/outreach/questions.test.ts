import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { mcpClient } from '../../support/mcp.js';
import { message, texts, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const ask = (name, more) => ({ type: 'ask', name, ...more });
const leadPath = ({ path }, { publicId }) => `${path}/leads/${publicId}`;
const answer = (user, campaign, person, body) => user.post(`${leadPath(campaign, person)}/answer`, body);
const outcomeOf = async (...given) => (await answer(...given)).outcome;
const questionsOf = (user) => user.all('/questions', 'questions');
const asked = (user, name) =>
  eventually(async () => (await questionsOf(user)).find((one) => one.name === name));

describe.concurrent('an answer', () => {
  test('sets the fields of later branches and texts, or stops the lead, and passes the usual checks', async () => {
    const user = await system.account();
    const people = await user.friends(5);
    const [good, other, unfit, sloppy, wordy] = people;
    const campaign = await user.outreach(
      `URL,Source\n${people.map((one) => `${url(one)},fair`).join('\n')}`,
      [
        ask('qualify'),
        {
          type: 'branch',
          if: { field: 'tier', equals: 'A' },
          onTrue: [message('Dear reader. {{firstLine}}')],
          onFalse: [message('Hello')],
        },
      ],
    );
    for (const person of people) await campaign.lead(person, 'answer');
    const shown = {
      campaignId: campaign.id,
      stepId: '1',
      name: 'qualify',
      person: { publicId: good.publicId },
      profile: { memberId: good.memberId, positions: expect.any(Array) },
      fields: { Source: 'fair' },
      lacks: ['tier', 'firstLine'],
    };
    const isGood = ({ person }) => person.publicId === good.publicId;
    expect((await questionsOf(user)).filter(isGood)).toMatchObject([shown]);
    expect((await user.events('lead_asked')).filter(isGood)).toMatchObject([shown]);
    expect(await texts(user)).toEqual([]);

    const give = (person, firstLine) => answer(user, campaign, person, { fields: { tier: 'A', firstLine } });
    expect(await give(good, 'Zebras, indeed.')).toMatchObject({
      outcome: 'accepted',
      lead: { fields: { Source: 'fair', firstLine: 'Zebras, indeed.' } },
    });
    await give(sloppy, 'About [TOPIC].');
    await give(wordy, 'word '.repeat(1700));
    await answer(user, campaign, other, { fields: { tier: 'B' } });
    const stop = { stop: true, reason: 'A student' };
    expect((await answer(user, campaign, unfit, stop)).lead).toMatchObject({
      status: 'stopped',
      reason: 'stopped_by_answer',
      message: 'A student',
    });
    expect(await outcomeOf(user, campaign, unfit, stop)).toBe('repeated');
    expect((await campaign.lead(sloppy, 'held')).reason).toBe('placeholder');
    expect((await campaign.lead(wordy, 'held')).reason).toBe('too_long');
    const { workflowId } = await campaign.lead(good, 'completed');
    await campaign.lead(other, 'completed');
    expect((await texts(user)).sort()).toEqual(['Dear reader. Zebras, indeed.', 'Hello']);
    expect([await questionsOf(user), (await user.events('lead_asked')).length]).toEqual([[], 5]);
    const { events } = await system.temporal.workflow.getHandle(workflowId).fetchHistory();
    const payloads = JSON.stringify(events).replace(/"data":"([^"]*)"/g, (_all, data) => atob(data));
    expect(payloads).toContain('onTimeout');
    expect(payloads).not.toMatch(new RegExp(`Zebras|${good.publicId}`));
  });

  test('counts once, and never for another question, however early, often or late it comes', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [ask('first'), ask('second'), message('{{one}} {{two}}')]);
    const give = (body) => outcomeOf(user, campaign, person, body);
    await asked(user, 'first');
    expect(await give({ stepId: '2', fields: { two: 'early' } })).toBe('not_asked');
    for (const body of [{ stepId: '3' }, { reason: 'Why' }, { fields: { one: ['a'] } }])
      expect((await user.send('POST', `${leadPath(campaign, person)}/answer`, body)).status).toBe(400);

    const words = ['red', 'green', 'blue'];
    const outcomes = await Promise.all(words.map((one) => give({ stepId: '1', fields: { one } })));
    expect(outcomes.toSorted()).toEqual(['accepted', 'already_answered', 'already_answered']);
    const one = words[outcomes.indexOf('accepted')];
    expect((await asked(user, 'second')).fields).toEqual({ one });
    expect(await give({ fields: { one } })).toBe('repeated');
    expect(await give({ stepId: '1', stop: true })).toBe('already_answered');
    expect(await give({ fields: { two: 'apples' } })).toBe('accepted');
    await user.ended(campaign.id);
    expect(await give({ fields: { two: 'pears' } })).toBe('already_answered');
    expect(await texts(user)).toEqual([`${one} apples`]);
  });

  test('outlasts a pause, a reset, an edit of the sequence, and a correction or import of the row', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const file = `URL,Topic,City\n${url(person)},tea,Oslo`;
    const campaign = await user.outreach(file, [ask('qualify'), message('{{topic}}, {{hook}}, {{city}}')]);
    const { workflowId } = await campaign.lead(person, 'answer');
    const { events } = await system.temporal.workflow.getHandle(workflowId).fetchHistory();
    await system.temporal.workflowService.resetWorkflowExecution({
      namespace: system.temporal.options.namespace,
      workflowExecution: { workflowId },
      workflowTaskFinishEventId: events.find((event) => event.workflowTaskCompletedEventAttributes).eventId,
      requestId: randomUUID(),
    });
    const [question, text] = campaign.steps;
    await user.patch(campaign.path, { steps: [message('Too late'), { ...question, timeout: '2d' }, text] });
    await user.post(`${campaign.path}/pause`);
    expect(await questionsOf(user)).toMatchObject([{ stepId: '1' }]);
    expect(
      await answer(user, campaign, person, { fields: { topic: 'jazz', hook: 'your talk' } }),
    ).toMatchObject({
      outcome: 'accepted',
      message: expect.stringContaining('pause'),
    });

    await user.post(`${campaign.path}/leads`, file);
    const fields = { Topic: 'tea', hook: null, City: 'Bergen' };
    await user.patch(`/lists/${campaign.listId}/leads/${person.publicId}`, { fields });
    expect(await texts(user)).toEqual([]);
    await user.post(`${campaign.path}/resume`);
    await user.ended(campaign.id);
    expect(await texts(user)).toEqual(['jazz, your talk, Bergen']);
    expect(await user.events('lead_asked')).toHaveLength(1);
  });

  test('to a step that has been replaced is late, and the new step asks anew', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [ask('old'), message('Hello')]);
    await asked(user, 'old');
    await user.patch(campaign.path, { steps: [ask('new'), campaign.steps[1]] });
    const { stepId } = await asked(user, 'new');
    expect(await outcomeOf(user, campaign, person, { stepId: '1', stop: true })).toBe('late');
    expect(await outcomeOf(user, campaign, person, { stepId })).toBe('accepted');
    await campaign.lead(person, 'completed');
  });
});

describe.concurrent('a question that times out', () => {
  const attention = async (user) =>
    (await user.get('/attention')).items.filter(({ campaignId }) => campaignId);

  test('holds its lead until a late answer or a retry', async () => {
    const user = await system.account();
    const [answered, retried] = await user.friends(2);
    const steps = [ask('qualify', { timeout: '1s' }), message('{{hook | default: "Hello"}}')];
    const campaign = await user.outreach([answered, retried], steps);
    for (const person of [answered, retried])
      expect((await campaign.lead(person, 'held')).reason).toBe('no_answer');
    expect(await attention(user)).toMatchObject([{ kind: 'no_answer', count: 2, campaignId: campaign.id }]);
    expect(await questionsOf(user)).toMatchObject([{ isHeld: true }, { isHeld: true }]);

    await user.post(`${leadPath(campaign, retried)}/retry`);
    expect(await outcomeOf(user, campaign, retried, { stop: true })).toBe('late');
    expect(await outcomeOf(user, campaign, answered, { fields: { hook: 'At last' } })).toBe('accepted');
    expect(await attention(user)).toEqual([]);
    await user.ended(campaign.id);
    expect((await texts(user)).sort()).toEqual(['At last', 'Hello']);
  });

  test.each([
    ['continue', { status: 'completed' }, ['Hello']],
    ['stop', { status: 'stopped', reason: 'no_answer' }, []],
  ])('with %s ends the question, and is reported', async (onTimeout, ending, sent) => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const steps = [ask('qualify', { timeout: '1s', onTimeout }), message('Hello')];
    const campaign = await user.outreach([person], steps, { keepOpen: true });
    await campaign.lead(person, ending.status);
    expect(await answer(user, campaign, person, {})).toMatchObject({ outcome: 'late', lead: ending });
    expect(await texts(user)).toEqual(sent);
    expect(await attention(user)).toContainEqual(expect.objectContaining({ kind: 'no_answer', count: 1 }));
  });

  test('does not keep an invitation from being withdrawn', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const steps = [{ type: 'invite' }, ask('qualify', { timeout: '1s' }), message('Hello')];
    const campaign = await user.outreach([person], steps, { withdrawAfter: '3s' });
    expect((await campaign.lead(person, 'not_accepted')).timeline).toContainEqual(
      expect.objectContaining({ what: 'withdraw: completed' }),
    );
    expect(await questionsOf(user)).toEqual([]);
  });
});

test('a field that the list lacks is refused before an ask step, and a warning after it', async () => {
  const user = await system.account();
  const [person] = await user.friends(1);
  const { list } = await user.post('/lists', url(person));
  const body = (steps) => ({ type: 'outreach', name: 'Outreach', listId: list.id, steps });
  const text = message('Well. {{firstLine}}');
  const branch = (onTrue, onFalse) => ({ type: 'branch', if: { field: 'title' }, onTrue, onFalse });
  for (const steps of [
    [text, ask('late')],
    [branch([ask('apart')], [text])],
    [ask('never', { timeout: '0s' })],
  ])
    expect((await user.send('POST', '/campaigns', body(steps))).status).toBe(400);

  const steps = [ask('qualify'), { ...branch([text], [message('Hello')]), if: { field: 'tier' } }];
  const warnings = [{ reason: 'unknown_variable', message: expect.stringContaining('"tier", "firstLine"') }];
  expect(await user.post('/campaigns/preview?order=problems', body(steps))).toMatchObject({
    warnings: [{ reason: 'no_invitation' }, ...warnings],
    leads: [{ texts: [{ text: 'Well. ⟨firstLine⟩', held: null }, { text: 'Hello' }] }],
    forecast: { finishAt: expect.any(String) },
  });
  const { campaign, ...created } = await user.post('/campaigns', body(steps));
  expect(created.warnings).toEqual(warnings);
  const path = `/campaigns/${campaign.id}`;
  expect(await user.patch(path, { name: 'Renamed' })).toMatchObject({ warnings });
  expect((await user.send('PATCH', path, { steps: campaign.steps.slice(1) })).status).toBe(400);
});

test('a lead that a program sends again keeps its answer, until the field gets a new value', async () => {
  const user = await system.account();
  const [person] = await user.friends(1);
  const steps = [ask('qualify'), ask('again'), message('{{score}} {{hook}}')];
  const { campaign, warnings } = await user.post('/campaigns', {
    type: 'outreach',
    name: 'CRM',
    keepOpen: true,
    steps: [{ type: 'branch', if: { field: 'region' } }, ...steps],
  });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('"region", "score", "hook"') }]);
  const path = `/campaigns/${campaign.id}/leads`;
  const put = async (fields) =>
    (await user.put(path, { profileUrl: url(person), externalId: 'c-1', fields })).lead.fields;
  await put({ score: 1 });
  expect((await asked(user, 'qualify')).externalId).toBe('c-1');
  await user.post(`${path}/external:c-1/answer`, { fields: { score: 7, hook: 'Hello' } });
  expect(await put({ score: 1, hook: '' })).toEqual({ score: '7', hook: 'Hello' });
  expect(await put({ score: 2 })).toEqual({ score: '2', hook: 'Hello' });
});

test('an agent can answer only where all that follows waits for approval', async () => {
  const user = await system.account();
  const people = await user.friends(4);
  const agent = await mcpClient(
    system.url,
    (await user.post('/keys', { scope: 'write_with_approval' })).apiKey,
  );
  const text = message('{{firstLine}}');
  const cases = [
    [false, [text], true],
    [true, [{ type: 'follow' }, text], true],
    [true, [text], false],
    ['all', [{ type: 'follow' }, text], false],
  ];
  await Promise.all(
    cases.map(async ([approval, steps, isRefused], index) => {
      const campaign = await user.outreach([people[index]], [ask('qualify'), ...steps], { approval });
      await campaign.lead(people[index], 'answer');
      const [{ person }] = (await agent.use('list_questions', { campaignId: campaign.id })).untrusted
        .questions;
      const given = { id: campaign.id, person: person.personId, fields: { firstLine: 'Hello' } };
      expect(Boolean((await agent.use('answer_question', given)).isError)).toBe(isRefused);
      if (!isRefused) await campaign.lead(people[index], 'approval');
    }),
  );
  expect([(await questionsOf(user)).length, await texts(user)]).toEqual([2, []]);
});

test('leads that wait for an answer hold up no others, and a campaign runs at most 50 ahead of its answers', async () => {
  const user = await system.account();
  const people = await user.strangers(53);
  const campaign = await user.outreach(people, [ask('qualify'), { type: 'invite' }]);
  const waiting = (count) =>
    eventually(async () => {
      const { reason } = (await user.progress(campaign.id)).waiting ?? {};
      return (await questionsOf(user)).length === count && reason === 'answer';
    });
  await waiting(50);
  expect([(await campaign.leads()).length, (await user.requests('profile')).length]).toEqual([50, 50]);

  await answer(user, campaign, people[0], { stop: true });
  await answer(user, campaign, people[1], {});
  await campaign.lead(people[1], 'acceptance');
  await waiting(50);
  expect(await campaign.leads()).toHaveLength(52);
  await user.post(`${campaign.path}/cancel`);
});
