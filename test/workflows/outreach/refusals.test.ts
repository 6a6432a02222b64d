import { describe, expect, test } from 'vitest';
import { DAY } from '../../../core/time.js';
import { INVITE, message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';
import { workbook } from '../../support/workbook.js';

const system = sharedSystem();

const TWO = [message('First'), wait('1d'), message('Second')];
const NOW = { steps: [message('First'), wait('0s'), message('Second')] };
const FOLLOW = [{ type: 'follow' }];

const endingsOf = async (user, campaign) => {
  await user.ended(campaign.id);
  return (await campaign.leads()).map(({ status, reason }) => reason ?? status);
};
const mark = (user, id, outcome) => user.patch(`/people/${encodeURIComponent(id)}`, { outcome });
const previewOf = async (user, rows) => {
  const { list } = await user.post('/lists', rows);
  const body = { type: 'outreach', name: 'Preview', listId: list.id, steps: [message('Hello')] };
  return (await user.post('/campaigns/preview', body)).leads;
};

describe.concurrent('an outcome', () => {
  test('of not interested stops a waiting, a paused and an approved lead until it is cleared', async () => {
    const user = await system.account();
    const [waiting, paused, approved] = await user.friends(3);
    const campaign = await user.outreach([waiting, paused], TWO);
    for (const person of [waiting, paused]) await campaign.lead(person, 'delay');
    await user.post(`${campaign.path}/leads/${paused.memberId}/pause`);
    const reviewed = await user.outreach([approved], [message('Approved')], { approval: true });
    await reviewed.lead(approved, 'approval');
    await user.post(`${reviewed.path}/pause`);
    await user.post('/approvals', { decision: 'approve', campaignId: reviewed.id });

    for (const person of [waiting, paused, approved]) await mark(user, person.memberId, 'not_interested');
    await user.post(`${reviewed.path}/resume`);
    expect(await endingsOf(user, reviewed)).toEqual(['not_interested']);
    expect(await endingsOf(user, campaign)).toEqual(['not_interested', 'not_interested']);

    const resume = () =>
      user.send('POST', `${campaign.path}/leads/${waiting.memberId}/resume`, { afterReply: true });
    expect((await resume()).error).toMatchObject({
      statusCode: 409,
      action: expect.stringContaining('outcome'),
    });
    await user.post('/send', { profileUrl: url(paused), message: 'Understood' });
    expect(await texts(user)).toEqual(['First', 'First', 'Understood']);
    await mark(user, waiting.memberId, null);
    expect((await resume()).data.lead.status).toBe('active');
  });

  test('of not interested keeps them out of later campaigns under any id and any option', async () => {
    const user = await system.account();
    const people = await Promise.all(
      (await user.strangers(3)).map(({ memberId }) => system.sandbox.person({ id: memberId })),
    );
    const [byUrl, byMemberId, bySalesId] = people;
    const sales = `https://www.linkedin.com/sales/lead/${bySalesId.salesNavId}`;
    await user.post('/lists', [url(byUrl), byMemberId.memberId, sales].join('\n'));
    for (const id of [byUrl.publicId, byMemberId.memberId, bySalesId.salesNavId])
      await mark(user, id, 'not_interested');
    expect(await previewOf(user, people.map(url).join('\n'))).toMatchObject([
      { skipped: { reason: 'not_interested' } },
      { skipped: null },
      { skipped: null },
    ]);
    // The row that is merged later has the newer outcome.
    await mark(user, byMemberId.publicId, 'interested');

    const options = { forgetRepliesAfterDays: 30, cooldownDays: 0, exclusive: false, keepOpen: true };
    const campaign = await user.outreach(people, [INVITE], options);
    for (const person of people)
      expect((await campaign.lead(person, 'skipped')).reason).toBe('not_interested');
    expect(await user.world.writes()).toEqual([]);
  });

  test('of not interested cannot be cleared by a key that needs approval', async () => {
    const user = await system.tenant();
    const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
    await user.post('/lists', 'linkedin.com/in/said-no-1');
    await mark(agent, 'said-no-1', 'not_interested');
    for (const outcome of [null, 'interested', 'meeting'])
      expect((await agent.send('PATCH', '/people/said-no-1', { outcome })).status).toBe(403);
    const { person } = await agent.patch('/people/said-no-1', { note: 'Busy', outcome: 'not_interested' });
    expect(person).toMatchObject({ note: 'Busy', outcome: 'not_interested' });
    const { entries } = await agent.post('/do-not-contact', { people: ['said-no-1'] });
    expect((await agent.send('DELETE', `/do-not-contact/${entries[0].id}`)).status).toBe(403);
  });

  test('of meeting stops the leads that they have, and not a later one', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], TWO, { keepOpen: true });
    await campaign.lead(person, 'delay');
    await mark(user, person.memberId, 'meeting');
    expect((await campaign.lead(person, 'stopped')).reason).toBe('meeting');
    expect(await endingsOf(user, await user.outreach([person], FOLLOW, { cooldownDays: 0 }))).toEqual([
      'completed',
    ]);
    const path = `${campaign.path}/leads/${person.memberId}`;
    expect((await user.send('POST', `${path}/retry`)).status).toBe(409);
    await user.post(`${path}/resume`);
    await user.patch(campaign.path, NOW);
    await campaign.lead(person, 'completed');
  });
});

describe.concurrent('what a lead writes in a group', () => {
  test('holds it for the owner, also between polls and under a later message', async () => {
    const user = await system.account();
    const [writer, silent, colleague] = await user.friends(3);
    const campaign = await user.outreach([writer, silent], TWO);
    for (const person of [writer, silent]) await campaign.lead(person, 'delay');
    const inGroup = { member: writer.memberId, kind: 'group' };
    await user.world.message({ ...inGroup, text: 'Please stop' });
    await user.world.message({ ...inGroup, text: 'Who is this?', fromOwner: true });
    await user.world.startThread({
      member: colleague.memberId,
      kind: 'group',
      others: [silent.memberId],
      text: 'Hello, both',
    });
    await user.patch(campaign.path, NOW);

    await campaign.lead(silent, 'completed');
    expect(await campaign.lead(writer, 'held')).toMatchObject({ reason: 'wrote_in_group' });
    expect(await texts(user)).toEqual(['First', 'First', 'Second']);
    expect((await user.get('/attention')).items).toMatchObject([{ kind: 'held', campaignId: campaign.id }]);
    expect((await user.get(`${campaign.path}/funnel`)).funnel.total.replied).toBe(0);

    const path = `${campaign.path}/leads/${writer.memberId}`;
    await user.post(`${path}/pause`);
    await user.post(`${path}/resume`);
    expect((await campaign.lead(writer, 'held')).reason).toBe('wrote_in_group');

    // The owner goes on after what was stored, which this message was not.
    await user.world.message({ ...inGroup, text: 'I mean it' });
    const retry = () => user.post(`${path}/retry`);
    await retry();
    await campaign.lead(writer, 'held');
    expect(await texts(user)).toHaveLength(3);
    await retry();
    expect(await endingsOf(user, campaign)).toEqual(['completed', 'completed']);
  });

  test('with another sender holds a later campaign, even after retention has deleted it', async () => {
    const user = await system.account();
    const other = await system.account({ of: user, userId: 'other' });
    const [person] = await user.friends(1);
    await user.patch('/tenant', { retentionDays: 30 });
    const at = Date.now() - 60 * DAY;
    await other.world.message({ member: person.memberId, kind: 'group', text: 'No, thanks', at });
    await other.sync();
    expect(await previewOf(user, person.memberId)).toMatchObject([
      { texts: [{ held: { reason: 'wrote_in_group' } }] },
    ]);
    const campaign = await user.outreach([person], FOLLOW);
    await campaign.lead(person, 'held');
    await user.post(`${campaign.path}/leads/settle`, { decision: 'stop', reason: 'wrote_in_group' });
    expect(await user.world.writes()).toEqual([]);
    const forgetting = await user.outreach([person], FOLLOW, { forgetRepliesAfterDays: 30 });
    expect(await endingsOf(user, forgetting)).toEqual(['completed']);
  });
});

describe.concurrent('a ban', () => {
  const STAFF = [
    'profileUrl,firstName,lastName,company,email',
    'linkedin.com/in/staff-1,Ada,Rookfield,Fennmoor Labs,ada@fm-research.io',
    'linkedin.com/in/staff-2,Ben,Ash-Lowe,Fennmoor Labs GmbH,',
    'linkedin.com/in/staff-3,Cem,Okoro,Heronway Freight,',
    'linkedin.com/in/staff-4,Dee,Marsh,"Smith, Jones & Co",',
    'linkedin.com/in/staff-5,Eli,Stone,Smith,',
    'linkedin.com/in/staff-6,Fay,Brook,Harlow & Finch,',
  ].join('\n');
  const withStaff = async () => {
    const user = await system.tenant();
    await user.post('/lists', STAFF);
    return user;
  };
  const matchesOf = ({ entries }) => entries.map(({ matches }) => matches);

  test.each([
    ['https://www.fennmoor-labs.co.uk/about', [2]],
    ['fennmoorlabs.io', [2]],
    ['heronway.com', [1]],
    ['@fm-research.io', [1]],
    ['/company/fennmoor-labs/', [2]],
    ['Fennmoor Labs, Heronway Freight', [3]],
    ['Fennmoor Labs, Inc.; Heronway Freight\nNobody Known', [2, 1, 0]],
    ['linkedin.com/company/fennmoor-labs, linkedin.com/company/heronway-freight', [2, 1]],
    ['Fennmoor Labs and Heronway Freight', [3]],
    ['Fennmoor Labs, Smith, and Heronway Freight', [4]],
    ['Smith, Harlow & Finch', [2]],
    ['Smith and Sons', [0]],
    ['Smith, Jones & Co', [1]],
    ['Smith, Baker & Partners', [0]],
    ['Booking.com', [0]],
  ])('of the company %j matches %j known people', async (company, matches) => {
    const user = await withStaff();
    expect(matchesOf(await user.post('/do-not-contact', { companies: [company] }))).toEqual(matches);
    expect(matchesOf(await user.get('/do-not-contact')).reverse()).toEqual(matches);
    let banned = 0;
    for (let number = 1; number <= 6; number++)
      banned += Number((await user.get(`/people/staff-${number}/leads`)).doNotContact);
    expect(banned).toBe(matches.reduce((sum, count) => sum + count));
  });

  test('that could block nobody is refused with the fix, and an email is resolved', async () => {
    const user = await withStaff();
    const errorOf = async (body) => (await user.send('POST', '/do-not-contact', body)).error;
    for (const name of ['Rookfield', 'rookfield', 'Ada Rookfield'])
      expect((await errorOf({ people: [name] }))?.action, name).toContain('/in/staff-1');
    for (const text of ['ash-lowe', 'Unknown', 'Nobody-Known', 'nobody@fm-research.io'])
      expect(await errorOf({ people: [text] }), text).toMatchObject({ code: 'invalid_address' });
    for (const text of ['https://www.unheard-of.com', 'ada@gmail.com', 'lnkd.in/abc'])
      expect(await errorOf({ companies: [text] }), text).toMatchObject({ code: 'invalid_address' });
    expect((await user.get('/do-not-contact')).entries).toEqual([]);

    const people = [
      'Ada <ADA@fm-research.io>',
      'staff-2',
      'linkedin.com/in/okoro/, linkedin.com/in/staff-4/',
    ];
    expect((await user.post('/do-not-contact', { people })).entries).toMatchObject([
      { person: { publicId: 'staff-1' }, matches: 1, warning: null },
      { person: { publicId: 'staff-2' }, matches: 1 },
      { person: { publicId: 'okoro' }, matches: 0, warning: expect.stringContaining('surname') },
      { person: { publicId: 'staff-4' }, matches: 1 },
    ]);
  });

  test("of a company's page or website is looked up, even if its name is banned already", async () => {
    const user = await system.account();
    const companies = ['Tarnwick Group', 'linkedin.com/company/tarnwick-group', 'tarnwick-group.example'];
    const { entries } = await user.post('/do-not-contact', { companies });
    expect(entries.map(({ resolvedTo }) => resolvedTo?.name)).toEqual([
      undefined,
      'Oxbow Analytics',
      'Oxbow Analytics',
    ]);
  });

  test('of a company stops a paused lead at once', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], TWO);
    await campaign.lead(person, 'delay');
    await user.post(`${campaign.path}/leads/${person.memberId}/pause`);
    await user.post('/do-not-contact', { companies: [`Unknown Works, ${person.company.name}`] });
    expect(await endingsOf(user, campaign)).toEqual(['do_not_contact']);
  });

  test('in a file follows the same rules, and each row that bans nobody is reported', async () => {
    const user = await withStaff();
    const report = await user.post(
      '/imports/do-not-contact',
      [
        'LinkedIn URL,Name,Company,Email',
        'linkedin.com/in/staff-5,Eli Stone,Smith,',
        ',Ada Rookfield,Fennmoor Labs,ada@fm-research.io',
        ',Fay Brook,Harlow & Finch,',
        ',,Heronway Freight,',
        'linkedin.com/company/quillon,,,',
        ',,https://unheard-of.com,',
      ].join('\n'),
    );
    expect(report).toMatchObject({
      imported: 4,
      skipped: [
        { row: 3, sheetRow: 4 },
        { row: 6, sheetRow: 7 },
      ],
    });
    const { entries } = await user.get('/do-not-contact');
    expect(entries.map(({ person, company }) => company ?? person.publicId).sort()).toEqual([
      'Heronway Freight',
      'linkedin.com/company/quillon',
      'staff-1',
      'staff-5',
    ]);
  });

  test.each([
    [
      'a sheet of companies',
      workbook([['URL'], ['linkedin.com/in/staff-5']], [['Company'], ['Fennmoor Labs']]),
    ],
    ['a list that begins with a page', 'linkedin.com/company/fennmoor-labs\nlinkedin.com/in/staff-5'],
    ['a list of domains', 'fennmoorlabs.com\nsmith.com', [2, 2]],
    ['a column of websites', 'Website\nhttps://heronway.com\n@fm-research.io', [1, 1]],
  ])('is read from %s', async (_name, file, matches = [1, 2]) => {
    const user = await withStaff();
    expect(await user.post('/imports/do-not-contact', file)).toMatchObject({
      imported: 2,
      skipped: [],
      warnings: [expect.stringContaining('nobody at these companies will be contacted')],
    });
    expect(matchesOf(await user.get('/do-not-contact')).sort()).toEqual(matches);
  });
});
