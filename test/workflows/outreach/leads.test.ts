import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const leadPath = ({ path }, { memberId }) => `${path}/leads/${memberId}`;
const recipients = async (user) => (await user.world.writes()).map(({ to }) => to);

describe.concurrent('a paused lead', () => {
  test('waits until its time or a resume, from the API or from Temporal, and a reply still ends it', async () => {
    const user = await system.account();
    const [timed, signalled, replier] = await user.friends(3);
    const people = [timed, signalled, replier];
    const campaign = await user.outreach(people, [message('One'), wait('1d'), message('Two')]);
    for (const person of people) await campaign.lead(person, 'delay');
    const pause = async (person, body) => (await user.post(`${leadPath(campaign, person)}/pause`, body)).lead;
    await pause(replier);
    await user.patch('/accounts/main', { timeZone: 'Asia/Tokyo' });
    const year = new Date().getFullYear() + 2;
    const { workflowId, ...shown } = await pause(signalled, { until: `${year}-03-02` });
    expect(shown).toMatchObject({
      status: 'paused',
      waiting: { reason: 'paused', until: `${year}-03-01T15:00:00.000Z` },
    });
    for (const until of ['2020-01-01', 'soon'])
      expect((await user.send('POST', `${leadPath(campaign, timed)}/pause`, { until })).status).toBe(400);
    await pause(timed);
    await user.patch(campaign.path, { steps: campaign.steps.toSpliced(1, 1) });
    await user.post(`${campaign.path}/pause`);
    await user.post(`${campaign.path}/resume`);
    const { until } = (await pause(timed, { until: '2s' })).waiting;

    await campaign.lead(timed, 'completed');
    const later = (await user.world.writes()).slice(3);
    expect(later).toMatchObject([{ to: timed.memberId, text: 'Two' }]);
    expect(later[0].at).toBeGreaterThanOrEqual(Date.parse(until));
    await user.world.message({ member: replier.memberId, text: 'Hello?' });
    await user.sync();
    await campaign.lead(replier, 'replied');
    await system.temporal.workflow.getHandle(workflowId).signal('resume');
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 2, replied: 1 });
  });
});

describe.concurrent('a lead who has replied', () => {
  test("goes on only by the owner's choice, until they reply again", async () => {
    const user = await system.account();
    const [person, added] = await user.friends(2);
    const campaign = await user.outreach(
      [person],
      [message('One'), wait('1d'), message('Two'), wait('1d'), message('Three')],
    );
    const resume = (body) => user.send('POST', `${leadPath(campaign, person)}/resume`, body);
    const reply = (text) => user.world.message({ member: person.memberId, text });
    await campaign.lead(person, 'delay');
    await reply('Later, please');
    await user.sync();
    await user.ended(campaign.id);
    await user.post('/send', { profileUrl: person.memberId, message: 'Of course' });
    await user.post(`/lists/${campaign.listId}/leads`, url(added));
    expect((await resume()).error).toMatchObject({
      statusCode: 409,
      action: expect.stringContaining('afterReply'),
    });

    expect((await resume({ afterReply: true })).data.lead.status).toBe('active');
    await user.patch(campaign.path, { steps: campaign.steps.toSpliced(1, 1) });
    await eventually(async () => (await campaign.leads())[0].nextStep?.id === '4');
    // Not yet synced, so the owner cannot have read it.
    await reply('No, thanks');
    await resume({ afterReply: true });
    await user.patch(campaign.path, { steps: campaign.steps.filter(({ type }) => type !== 'wait') });
    await campaign.lead(person, 'replied');
    expect((await user.ended(campaign.id)).result).toEqual({ replied: 1 });
    expect(await texts(user)).toEqual(['One', 'Of course', 'Two']);
    expect((await user.events('lead_replied')).map(({ lastMessage }) => lastMessage).sort()).toEqual([
      'Later, please',
      'No, thanks',
    ]);

    await user.post('/do-not-contact', { people: [url(person)] });
    expect((await resume({ afterReply: true })).error.code).toBe('do_not_contact');
  });

  test('to an earlier approach can be resumed from being skipped', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    await user.world.message({ member: person.memberId, text: 'Hello' });
    await user.sync();
    const campaign = await user.outreach([person], [message('One')], { keepOpen: true });
    await campaign.lead(person, 'skipped');
    await user.post(`${leadPath(campaign, person)}/resume`, { afterReply: true });
    await campaign.lead(person, 'completed');
    expect(await texts(user)).toEqual(['One']);
  });
});

describe('at one company', () => {
  /** Friends of a new account, of whom the first `count` work at one company. */
  async function withColleagues(member, count, all) {
    const user = await system.account({ member });
    const people = await user.friends(all);
    for (const { index } of people.slice(0, count))
      await system.sandbox.hire({ company: 'tarnwick-group', start: index, count: 1 });
    return { user, people };
  }

  test('only so many are approached, however it is spelt and whether the list or the profile names it', async () => {
    const { user, people } = await withColleagues(400, 4, 6);
    const companies = [
      'Oxbow Analytics',
      'OXBOW ANALYTICS GmbH',
      'Oxbow Analytics, Inc.',
      '',
      'Self-employed',
      'Self-employed',
    ];
    const file = ['URL,Company', ...people.map((one, index) => `${url(one)},"${companies[index]}"`)].join(
      '\n',
    );
    const draft = await user.outreach(file, [message('Hello')], {
      maxPerCompany: 1,
      draft: true,
      keepOpen: true,
    });
    expect((await user.post(`${draft.path}/preview`)).skipped).toEqual({ company_limit: 2 });
    await user.patch(draft.path, { maxPerCompany: 2 });
    await user.post(`${draft.path}/start`);
    await user.waitsFor(draft.id, 'no_leads');
    const skipped = (await draft.leads()).filter(({ reason }) => reason === 'company_limit');
    const isColleague = (id) => people.slice(0, 4).some(({ memberId }) => memberId === id);
    expect([
      skipped.length,
      (await recipients(user)).filter(isColleague).length,
      (await texts(user)).length,
    ]).toEqual([2, 2, 4]);

    const resume = () => user.send('POST', `${draft.path}/leads/${skipped[0].personId}/resume`);
    expect((await resume()).error.message).toContain('limit of leads at their company');
    await user.patch(draft.path, { maxPerCompany: 3 });
    await resume();
    await draft.lead(skipped[0], 'completed');
  });

  test("a reply stops the replier's colleagues, also if that was chosen later", async () => {
    const { user, people } = await withColleagues(450, 3, 4);
    const [replier, colleague, unbegun, outsider] = people;
    const campaign = await user.outreach(
      [replier, colleague, outsider],
      [message('One'), wait('1d'), message('Two')],
    );
    for (const person of [replier, colleague, outsider]) await campaign.lead(person, 'delay');
    await user.patch(campaign.path, { stopCompanyOnReply: true });
    await user.world.message({ member: replier.memberId, text: 'Yes' });
    await user.sync();
    expect((await campaign.lead(colleague, 'stopped')).reason).toBe('colleague_replied');
    await user.post(`${campaign.path}/leads`, url(unbegun));
    expect((await campaign.lead(unbegun, 'skipped')).reason).toBe('colleague_replied');
    await user.post(`${leadPath(campaign, colleague)}/resume`);
    await user.patch(campaign.path, { steps: campaign.steps.toSpliced(1, 1) });
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 2, replied: 1, skipped: 1 });
  });
});

test.concurrent('a held lead says which values it lacks, and takes them under any spelling', async () => {
  const user = await system.account();
  const [person] = await user.friends(1);
  const text = '{{iceBreaker}} {{fields["Next event"]}} {{email}}{{tier | default: ""}}';
  const campaign = await user.outreach(`URL,Ice breaker,Next event,Tier\n${url(person)},n/a,,`, [
    message(text),
  ]);
  expect((await campaign.lead(person, 'held')).lacks).toEqual(['iceBreaker', 'fields.Next event', 'email']);
  const fields = { iceBreaker: 'A', 'Next event': 'B', email: 'c@example.com' };
  await user.post(`${leadPath(campaign, person)}/retry`, { fields });
  expect(await campaign.lead(person, 'completed')).toMatchObject({
    lacks: [],
    fields: { 'Ice breaker': 'A' },
  });
  expect(await texts(user)).toEqual(['A B c@example.com']);
});

test('a settled lead does not show the wait of a held one, even before a worker has seen it', async () => {
  const user = await system.account();
  const [person] = await user.friends(1);
  const campaign = await user.outreach(`URL,First name,Last name\n${url(person)},Some,Stranger`, [
    message('Hi'),
  ]);
  await campaign.lead(person, 'held');
  await system.withoutWorker(async () => {
    await user.post(`${campaign.path}/leads/settle`, { decision: 'trust_list' });
    expect(await campaign.leads()).toMatchObject([{ status: 'active', reason: null, waiting: null }]);
  });
});

test.concurrent('the preview reaches every lead once, those with a problem first', async () => {
  const user = await system.account();
  const rows = Array.from(
    { length: 700 },
    (_, row) => `linkedin.com/in/lead-${row},Ada,Row${row},${row % 300 === 299 ? '' : 'x'}`,
  );
  const { list } = await user.post('/lists', ['URL,First name,Last name,Hook', ...rows].join('\n'));
  await user.post('/do-not-contact', { people: ['linkedin.com/in/lead-650'] });
  const body = { type: 'outreach', listId: list.id, steps: [message('{{hook}}')] };
  const pages = [await user.post('/campaigns/preview?order=problems&limit=2', body)];
  while (pages.at(-1).nextCursor)
    pages.push(
      await user.post(`/campaigns/preview?order=problems&limit=400&cursor=${pages.at(-1).nextCursor}`, body),
    );
  const order = pages.flatMap(({ leads }) => leads.map(({ publicId }) => Number(publicId.slice(5))));
  expect(pages[0]).toMatchObject({ total: 700, held: { missing_value: 2 }, skipped: { do_not_contact: 1 } });
  expect([order.slice(0, 5), order.length, new Set(order).size]).toEqual([[299, 599, 650, 0, 1], 700, 700]);
  expect((await user.post('/campaigns/preview?q=ada row699', body)).leads).toHaveLength(1);
  const { campaign } = await user.post('/campaigns', { ...body, name: 'Draft', draft: true });
  expect((await user.get(`/campaigns/${campaign.id}/leads?status=queued&q=ada row699`)).leads).toHaveLength(
    1,
  );
});
