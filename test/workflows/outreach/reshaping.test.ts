import { describe, expect, test } from 'vitest';
import { DAY } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const exactly = (duration) => ({ ...wait(duration), jitter: 0 });
const funnelOf = async (user, { path }, query = '') => (await user.get(`${path}/funnel${query}`)).funnel;
const daysUntil = (time) => Math.round((Date.parse(time) - Date.now()) / DAY);

describe.concurrent('an edit does what the user meant', () => {
  test('a wait that is put before a message reaches the leads who have yet to accept', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    const campaign = await user.outreach([person], [INVITE, message('Thanks')]);
    await campaign.lead(person, 'acceptance');
    const steps = campaign.steps.toSpliced(1, 0, exactly('2d'));
    expect(await user.post(`${campaign.path}/preview`, { steps })).toMatchObject({
      touches: { miss: 0 },
      nextSteps: [
        { leads: 1, next: { position: '3', type: 'message' }, afterAcceptance: true, waitSeconds: 172_800 },
      ],
    });
    const branch = {
      type: 'branch',
      if: 'accepted',
      within: '7d',
      onTrue: steps.slice(1),
      onFalse: [{ type: 'withdraw' }],
    };
    const [{ ways }] = (await user.post(`${campaign.path}/preview`, { steps: [steps[0], branch] })).nextSteps;
    expect(ways[0]).toMatchObject({ next: { type: 'message' }, afterAcceptance: true, waitSeconds: 172_800 });
    expect([ways[1].next.type, daysUntil(ways[1].latest)]).toEqual(['withdraw', 7]);
    await user.patch(campaign.path, { steps });
    await user.world.accept({ member: person.memberId });
    await user.sync();
    expect(daysUntil((await campaign.lead(person, 'delay')).waiting.until)).toBe(2);
    expect(await texts(user)).toHaveLength(1);
  });

  test('a wait that is retyped into a branch, and out again, keeps the time that has passed', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const typed = [message('First'), exactly('3d'), message('Follow-up')];
    const campaign = await user.outreach([person], typed);
    await campaign.lead(person, 'delay');
    await system.sql(
      "update campaign_leads set step_since = step_since - interval '1 day' where campaign_id = $1",
      [campaign.id],
    );
    const [first] = campaign.steps;
    const branch = { type: 'branch', if: 'connected', onTrue: typed.slice(1) };
    for (const [steps, waitOf] of [
      [[first, branch], (edited) => edited[1].onTrue[0]],
      [[first, ...typed.slice(1)], (edited) => edited[1]],
    ]) {
      const { id } = waitOf((await user.patch(campaign.path, { steps })).campaign.steps);
      await eventually(async () => {
        const [{ nextStep, waiting }] = await campaign.leads();
        return nextStep?.id === id && waiting?.reason === 'delay' && daysUntil(waiting.until) === 2;
      });
      const [{ earliest, next }] = (await user.post(`${campaign.path}/preview`, {})).nextSteps;
      expect([next.type, daysUntil(earliest)]).toEqual(['message', 2]);
    }
    expect(await texts(user)).toEqual(['First']);
  });
});

describe.concurrent('a completed campaign', () => {
  test('can be edited, and runs again for a retried lead with the values as they are now', async () => {
    const user = await system.account();
    const [person, added] = await user.friends(2);
    const campaign = await user.outreach(`URL,Price\n${url(person)},100`, [message('It is {{price}}')], {
      approval: true,
    });
    const { id } = await eventually(async () => (await user.get('/approvals')).approvals[0]);
    await user.post(`/approvals/${id}`, { decision: 'reject' });
    await user.ended(campaign.id);
    await user.patch(`/lists/${campaign.listId}/leads/${person.publicId}`, { fields: { price: '200' } });
    await user.post(`/lists/${campaign.listId}/leads`, url(added));
    const change = { approval: false, maxInMailCredits: 5 };
    expect((await user.post(`${campaign.path}/preview`, change)).leads).toEqual([]);
    expect(await user.patch(campaign.path, change)).toMatchObject({
      campaign: { status: 'completed', settings: change },
      touches: { leads: 0 },
    });

    await user.post(`${campaign.path}/leads/${person.publicId}/retry`);
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1 });
    expect(await texts(user)).toEqual(['It is 200']);
    expect((await campaign.leads())[0]).toMatchObject({
      hasStepsLeft: false,
      timeline: expect.arrayContaining([
        expect.objectContaining({ event: 'send', outcome: 'completed', text: 'It is 200' }),
      ]),
    });
  });

  test('runs again for the leads that are added to it, and when it is kept open', async () => {
    const user = await system.account();
    const [first, second] = await user.friends(2);
    const campaign = await user.outreach([first], [message('Hello')]);
    await user.ended(campaign.id);
    await user.post(`${campaign.path}/leads`, url(second));
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 2 });
    await user.patch(campaign.path, { keepOpen: true });
    await user.waitsFor(campaign.id, 'no_leads');
    await user.post(`${campaign.path}/cancel`);
    expect((await user.send('PATCH', campaign.path, { name: 'Other' })).status).toBe(409);
  });
});

test.concurrent("believing LinkedIn about another person sends them nothing of the row's", async () => {
  const user = await system.account();
  const [person] = await user.friends(1);
  const file = `URL,First name,Last name,Hook\n${url(person)},Tobiah,Wrenfield,your talk`;
  const campaign = await user.outreach(file, [message('{{firstName}}: {{hook | default: "hello"}}')]);
  await campaign.lead(person, 'held');
  const { settled } = await user.post(`${campaign.path}/leads/settle`, { decision: 'trust_linkedin' });
  expect([settled, (await campaign.leads())[0]]).toMatchObject([
    0,
    { status: 'held', firstName: person.firstName, message: expect.stringMatching(/hook.*Tobiah Wrenfield/) },
  ]);
  expect(await user.file(`/exports${campaign.path}`)).not.toContain('Tobiah');
  await user.post(`${campaign.path}/leads/${person.publicId}/retry`, { fields: { hook: 'your post' } });
  await user.ended(campaign.id);
  expect(await texts(user)).toEqual([`${person.firstName}: your post`]);
});

describe.concurrent('results', () => {
  test('belong to a text, and count a messaged lead once', async () => {
    const user = await system.account();
    const variants = [{ text: 'One' }, { text: 'Two' }];
    const campaign = await user.outreach(await user.friends(5), [
      { type: 'message', variants },
      message('More'),
    ]);
    await user.ended(campaign.id);
    const before = await funnelOf(user, campaign, '?timeZone=Asia/Tokyo');
    expect([before.timeZone, before.byDay.reduce((sum, day) => sum + day.messaged, 0)]).toEqual([
      'Asia/Tokyo',
      5,
    ]);
    const sentOf = async (text) => (await texts(user)).filter((sent) => sent === text).length;
    const [first, more] = campaign.steps;
    await user.patch(campaign.path, {
      steps: [{ ...first, variants: [variants[1], { text: 'New' }] }, more],
    });
    const { byVariant, comparisons } = await funnelOf(user, campaign);
    expect(byVariant).toMatchObject(
      [
        { variant: 'A', text: 'Two', sent: await sentOf('Two') },
        { variant: 'A', text: null, sent: await sentOf('One') },
      ].filter(({ sent }) => sent > 0),
    );
    expect(comparisons).toEqual([]);
  });

  test('of the past stay as they were when an outcome changes', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('Hello')]);
    await user.ended(campaign.id);
    const mark = async (outcome) => (await user.patch(`/people/${person.publicId}`, { outcome })).person;
    const interested = async (query) => (await user.get(`/reports/outreach?${query}`)).totals.interested;
    await mark('interested');
    await mark(null);
    expect(await interested(''), 'a slip that is undone at once').toBe(0);
    const { outcomeAt } = await mark('interested');
    await mark('meeting');
    expect([await interested(`to=${outcomeAt}`), await interested('')]).toEqual([1, 1]);
    await system.sql(
      "update campaign_leads set interested_at = now() - interval '1 week' where campaign_id = $1",
      [campaign.id],
    );
    await mark('not_interested');
    expect(await interested('')).toBe(1);
  });
});
