import { describe, expect, test } from 'vitest';
import { MENTION_TABLES } from '../../../core/erasure/store/mentions.js';
import { dumpDatabase } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const traces = async (pattern) =>
  (await dumpDatabase(system.settings.DATABASE_URL))
    .split('\n')
    .filter((line) => pattern.test(line))
    .map((line) => line.slice(0, 400));
const erase = (user, { memberId }) => user.delete(`/people/${memberId}`);
const actionOf = async (user, { id }) => (await user.get(`/actions/${id}`)).action;
const messagesLike = async (user, words) =>
  (await user.get(`/messages?q=${words}`)).messages.map(({ text }) => text).sort();

const FIRST_RENAMED = 1900;
let nextMember = FIRST_RENAMED;

const friends = async (user, count) =>
  (await user.friends(count + 3)).filter(({ index }) => index < FIRST_RENAMED).slice(0, count);

/** A stored member under a name of the test's own, whom no other test meets. */
async function stored(user, firstName, lastName, publicId = `${firstName}-${lastName}`.toLowerCase()) {
  const { memberId, salesNavId } = (await system.sandbox.people({ start: nextMember++, count: 1 }))[0];
  await system.sandbox.updatePerson({
    id: memberId,
    firstName,
    lastName,
    publicId,
    hidden: false,
  });
  await user.get(`/profile/${memberId}`);
  return { memberId, salesNavId, publicId, name: `${firstName} ${lastName}` };
}

describe.concurrent("an erasure leaves other people's data", () => {
  test.each(['idris', 'pricing', 'message'])('alone when /in/%s is a word', async (word) => {
    const user = await system.account();
    const person = await stored(user, 'Idris', `Vo${word}`, word);
    const [lead] = await friends(user, 1);
    const said = `About ${word}: see linkedin.com/in/${word}-k or write to an${word}@x.example`;
    await user.world.message({ member: lead.memberId, text: said });
    await user.sync();
    await user.patch(`/people/${lead.memberId}`, { tags: [word], note: `Asked for ${word}` });
    await user.post('/saved-replies', { name: word, text: `Our ${word}` });
    const other = (await friends(user, 2))[1];
    const campaign = await user.outreach(
      `URL,${word}\n${url(other)},${word}`,
      [message(`On {{${word}}} and ${word}`), wait('9d'), message(`More ${word}`)],
      { draft: true },
    );
    await user.get(`/search/people?keywords=${word}`);
    const jobIds = async () => (await user.all('/jobs?kind=search', 'jobs')).map(({ id }) => id);
    const searches = await jobIds();

    await erase(user, person);
    expect(await messagesLike(user, 'About')).toEqual([said]);
    expect((await user.get(`/people/${lead.memberId}`)).person).toMatchObject({
      tags: [word],
      note: `Asked for ${word}`,
    });
    expect((await user.get('/saved-replies')).savedReplies).toMatchObject([{ text: `Our ${word}` }]);
    expect((await user.get(campaign.path)).campaign.steps).toEqual(campaign.steps);
    expect(await jobIds()).toEqual(searches);
    await user.post(`${campaign.path}/start`);
    await campaign.lead(other, 'delay');
    expect(await texts(user)).toEqual([`On ${word} and ${word}`]);
  });

  test('with a name that can mean a namesake, a longer name or a company', async () => {
    const user = await system.account();
    const [twin, founder, short] = [
      await stored(user, 'Oskar', 'Twinby', 'oskar-1'),
      await stored(user, 'Ludo', 'Marchetti'),
      await stored(user, 'Anouk', 'Verhoef'),
    ];
    await stored(user, 'Oskar', 'Twinby', 'oskar-2');
    await stored(user, 'Rose Anouk', 'Verhoef', 'rose-av');
    const [reader] = await friends(user, 1);
    const { list } = await user.post('/lists', `URL,Company\n${url(reader)},Ludo Marchetti`);
    const kept = 'Oskar Twinby sells to Ludo Marchetti. Rose Anouk Verhoef runs Anouk Verhoef Design.';
    await user.patch(`/people/${reader.publicId}`, { note: `${kept} Ask Anouk Verhoef, or ${url(twin)}.` });
    for (const person of [twin, founder, short]) await erase(user, person);
    expect((await user.get(`/lists/${list.id}/leads`)).leads).toMatchObject([
      {
        company: 'Ludo Marchetti',
        note: `${kept} Ask [erased], or https://www.linkedin.com/in/[erased].`,
      },
    ]);
  });

  test('when their public id has since passed to another member', async () => {
    const user = await system.account();
    const first = await stored(user, 'Petra', 'Firstholder', 'passed-on');
    await erase(user, first);
    await system.sandbox.updatePerson({ id: first.memberId, publicId: 'moved-away' });
    const second = await stored(user, 'Quentin', 'Nextholder', 'passed-on');
    expect((await user.get(`/people/${second.memberId}`)).person.lastName).toBe('Nextholder');
  });
});

describe.concurrent('an erasure holds, says why, and lets the owner go on with', () => {
  const HELD = { status: 'held', reason: 'mentions_erased', message: expect.stringContaining('erased') };

  test('a lead whose text or branch uses a field that mentioned them', async () => {
    const user = await system.account();
    const person = await stored(user, 'Bruna', 'Fieldova');
    const [byText, byBranch, unused] = await friends(user, 3);
    const file = `URL,Email,Referrer,Owner,Remark
      ${url(person)},bruna@f.example,,,
      ${url(byText)},,Bruna Fieldova,me,
      ${url(byBranch)},,Tom,BRUNA@f.example,
      ${url(unused)},,Tom,me,cc bruna@f.example`;
    const steps = [
      {
        type: 'branch',
        if: { field: 'Owner', contains: '@' },
        onTrue: [message('Handed over')],
        onFalse: [message('{{referrer | upcase | slice: 0, 3}} sent me')],
      },
    ];
    const campaign = await user.outreach(file, steps, { draft: true });
    await erase(user, person);
    await user.post(`${campaign.path}/start`);
    expect(await campaign.lead(byText, 'held')).toMatchObject({ ...HELD, lacks: ['referrer'] });
    expect(await campaign.lead(byBranch, 'held')).toMatchObject({ ...HELD, lacks: ['Owner'] });
    await campaign.lead(unused, 'completed');
    expect(await texts(user)).toEqual(['TOM sent me']);

    await user.post(`${campaign.path}/leads/${byText.publicId}/retry`, { fields: { referrer: 'Eva' } });
    await user.post(`${campaign.path}/leads/${byBranch.publicId}/retry`, {
      fields: { Owner: 'a@b.example' },
    });
    await user.ended(campaign.id);
    expect((await texts(user)).sort()).toEqual(['EVA sent me', 'Handed over', 'TOM sent me']);
    expect(await traces(/bruna/i)).toEqual([]);
  });

  test('the leads at a step that mentioned them', async () => {
    const user = await system.account();
    const person = await stored(user, 'Casimir', 'Stepanek');
    const [lead] = await friends(user, 1);
    const steps = (name) => [{ type: 'webhook', name: `Tell ${name}` }, message(`${name} sent me`)];
    const campaign = await user.outreach([lead], steps(person.name), { draft: true });
    await erase(user, person);
    await user.post(`${campaign.path}/start`);
    expect(await campaign.lead(lead, 'held')).toMatchObject({ ...HELD, nextStep: { type: 'webhook' } });
    await user.waitsFor(campaign.id, 'held');
    await user.patch(campaign.path, { steps: [steps('Eva')[0], steps('[erased]')[1]] });
    await eventually(async () => (await campaign.lead(lead, 'held')).nextStep.type === 'message');
    await user.patch(campaign.path, { steps: steps('Eva') });
    await user.ended(campaign.id);
    expect(await texts(user)).toEqual(['Eva sent me']);
  });

  test('a queued message and an approved text', async () => {
    const user = await system.account();
    const person = await stored(user, 'Dagny', 'Queuesen');
    const [direct, lead] = await friends(user, 2);
    await user.patch('/accounts/main', { pace: { caps: { messagesPerDay: 0 } } });
    const { action } = await user.post('/send', {
      profileUrl: direct.memberId,
      message: `See ${url(person)}`,
    });
    const campaign = await user.outreach([lead], [message('Hello')], { approval: true });
    await campaign.lead(lead, 'approval');
    const [approved] = (await user.get('/approvals')).approvals;
    await user.post(`/approvals/${approved.id}`, { decision: 'approve', text: `Ask ${person.name}` });

    await erase(user, person);
    await user.patch('/accounts/main', { pace: { caps: { messagesPerDay: 50 } } });
    await eventually(async () => (await user.get('/approvals')).approvals.length === 2);
    expect(await user.post('/approvals', { decision: 'approve', ids: [action.id] })).toMatchObject({
      decided: 0,
    });
    for (const held of [action, approved]) {
      const { waiting, text } = await actionOf(user, held);
      expect(waiting.message).toContain('erased');
      const path = `/approvals/${held.id}`;
      for (const body of [{}, { text, asTyped: true }])
        expect((await user.send('POST', path, { decision: 'approve', ...body })).error.message).toContain(
          'erased',
        );
      await user.post(path, { decision: 'approve', text: 'Ask me' });
    }
    await eventually(async () => (await texts(user)).length === 2);
    expect(await texts(user)).toEqual(['Ask me', 'Ask me']);
    const typed = { profileUrl: direct.memberId, message: 'Hi [erased]', asTyped: true };
    expect((await user.send('POST', '/send', typed)).status).toBe(400);
  });

  test('a completed crawl that would search for them if it went on', async () => {
    const user = await system.account();
    const person = await stored(user, 'Ottilie', 'Lateward');
    const [seed] = await user.strangers(1);
    const search = { keywords: 'Ottilie Lateward' };
    const { id } = await user.crawl({ seeds: [seed.memberId], search, maxDepth: 0, maxProfiles: 1 });
    await user.ended(id);
    await erase(user, person);
    await user.patch(`/campaigns/${id}`, { maxProfiles: 5 });
    await user.ended(id);
    expect(await user.requests('search_people')).toEqual([]);
  });

  test('a crawl or a search that was to start from them', async () => {
    const user = await system.account();
    const person = await stored(user, 'Emeric', 'Seedorf');
    const [seed] = await user.strangers(1);
    await user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 0, searchPagesPerDay: 0 } } });
    const settings = { maxDepth: 0, reuseProfilesForDays: 0 };
    const crawls = [
      await user.crawl({ ...settings, seeds: [seed.memberId, person.memberId] }),
      await user.crawl({
        ...settings,
        seeds: [seed.memberId],
        search: { firstName: 'Emeric', lastName: 'Seedorf' },
      }),
    ];
    const searches = [
      await user.post('/lists/search', {
        name: 'Emeric Seedorf Hits',
        search: { keywords: 'emeric seedorf' },
      }),
      await user.post('/lists/search', { search: { connectionOf: person.memberId } }),
    ];

    await erase(user, person);
    await user.patch('/accounts/main', { pace: { caps: { profilesPerDay: 80, searchPagesPerDay: 80 } } });
    for (const { jobId } of searches)
      expect(await user.ended(jobId)).toMatchObject({ status: 'cancelled', error: { code: 'erased' } });
    for (const { id } of crawls) {
      expect(await user.progress(id)).toMatchObject({
        status: 'paused',
        waiting: { reason: 'source_erased' },
      });
      await user.post(`/campaigns/${id}/resume`);
      expect((await user.ended(id)).result).toMatchObject({ visited: 1, queued: 0 });
    }
    expect((await user.requests()).filter(({ operation }) => /search/i.test(operation))).toEqual([]);
    expect(await traces(new RegExp(`seedorf|${person.memberId}`, 'i'))).toEqual([]);
  });
});

describe.concurrent('after an erasure', () => {
  test('their colleagues stay stopped by their reply', async () => {
    const user = await system.account();
    const [person, colleague] = await friends(user, 2);
    const file = (one) => `URL,Company\n${url(one)},Samefirm`;
    const campaign = await user.outreach(file(person), [message('Hi'), wait('9d'), message('Again')], {
      stopCompanyOnReply: true,
      keepOpen: true,
    });
    await campaign.lead(person, 'delay');
    await user.world.message({ member: person.memberId, text: 'Not for us' });
    await user.sync();
    await campaign.lead(person, 'replied');
    await erase(user, person);
    await user.post(`/lists/${campaign.listId}/leads`, file(colleague));
    await eventually(async () => (await campaign.leads())[0]?.reason || (await texts(user)).length > 1);
    expect(await campaign.leads()).toMatchObject([{ status: 'skipped', reason: 'colleague_replied' }]);
  });

  test('no file, key or mention of theirs is left, and a sync brings none back', async () => {
    const user = await system.account();
    const person = await stored(user, 'Fenella', 'Restwick');
    const [other] = await friends(user, 1);
    await user.world.connect({ member: person.memberId });
    const upload = async (name) => (await user.post(`/attachments?name=${name}`, '%PDF-1.4')).attachment.id;
    const [offer, brochure] = [await upload('offer.pdf'), await upload('brochure.pdf')];
    await upload('For%20Fenella%20Restwick.pdf');
    const request = { profileUrl: person.memberId, message: 'Here', attachments: [offer, brochure] };
    const send = () => user.send('POST', '/send', request, { 'idempotency-key': 'offer-to-fenella' });
    await send();
    await user.post('/send', { profileUrl: other.memberId, message: 'Here', attachments: [brochure] });
    await system.sandbox.updatePerson({ id: other.memberId, headline: 'Assistant to Fenella Restwick' });
    await user.get(`/profile/${other.memberId}`);
    await user.world.message({ member: other.memberId, text: 'Forwarded to Fenella Restwick' });
    await user.sync();
    await user.ended(
      (await user.post('/lists/search', { name: person.name, search: { keywords: person.name } })).jobId,
    );

    await erase(user, person);
    expect(await traces(/fenella|restwick/i)).toEqual([]);
    expect((await user.get('/attachments')).attachments.map(({ name }) => name)).toEqual([
      'For [erased].pdf',
      'brochure.pdf',
    ]);
    expect((await send()).status).toBe(410);
    await user.world.message({ member: other.memberId, text: 'Forwarded once more' });
    await user.sync();
    expect(await messagesLike(user, 'Forwarded')).toEqual(['Forwarded once more', 'Forwarded to [erased]']);
  });

  test('a name of ordinary words is gone from the work that was about them alone, and stays elsewhere', async () => {
    const user = await system.account();
    const person = await stored(user, 'Will', 'Power', 'wp-coach');
    const [other] = await friends(user, 1);
    const search = { name: 'Will Power Search', search: { firstName: 'Will', lastName: 'Power' } };
    const { jobId, list } = await user.post('/lists/search', search);
    await user.ended(jobId);
    expect((await user.get(`/lists/${list.id}/leads`)).leads).toMatchObject([{ memberId: person.memberId }]);
    await user.crawl({ name: 'Around Will Power', seeds: [person.memberId], draft: true });
    const steps = [message('It takes will power')];
    const own = await user.outreach([person], steps, { name: 'For Will Power', draft: true });
    await user.outreach([person, other], steps, { name: 'Will Power course', draft: true });

    await erase(user, person);
    const namesOf = async (kind) => (await user.all(`/${kind}`, kind)).map(({ name }) => name);
    expect(await namesOf('lists')).toEqual(expect.arrayContaining(['[erased] Search', 'Around [erased]']));
    expect((await namesOf('campaigns')).sort()).toEqual([
      'Around [erased]',
      'For [erased]',
      'Will Power course',
    ]);
    expect((await user.get(own.path)).campaign.steps).toEqual(own.steps);
    expect(await traces(/Will Power Search|""Power""/)).toEqual([]);
  });

  test('their Sales Navigator URL is theirs, though it was never seen beside their other ids', async () => {
    const user = await system.account();
    const person = await stored(user, 'Gaspard', 'Navarin');
    const [other] = await system.people(1);
    const salesUrl = ({ salesNavId }) => `https://www.linkedin.com/sales/lead/${salesNavId},NAME_SEARCH,x1`;
    const file = `URL,Remark\n"${salesUrl(person)}",\n"${salesUrl(other)}","Via ${salesUrl(person)}"`;
    const { list } = await user.post('/lists', file);
    await erase(user, person);
    expect((await user.get(`/lists/${list.id}/leads`)).leads).toMatchObject([
      { salesNavId: other.salesNavId },
    ]);
    expect(await traces(new RegExp(person.salesNavId))).toEqual([]);
    expect(await user.post('/lists', file)).toMatchObject({ imported: 1, skipped: [{ reason: 'erased' }] });
  });

  test('erasing their Sales Navigator URL takes their records, though LinkedIn cannot be asked whose it is', async () => {
    const user = await system.account();
    const person = await stored(user, 'Ottoline', 'Unaskedt');
    await user.patch('/accounts/main', { paused: true });
    await user.delete(`/people/${person.salesNavId}`);
    expect((await user.get('/people?q=Unaskedt')).people).toEqual([]);
    expect(await traces(new RegExp(`Unaskedt|${person.memberId}`, 'i'))).toEqual([]);
  });

  test('someone who was never stored is gone from the texts that mentioned them', async () => {
    const user = await system.account();
    const person = await stored(await system.account(), 'Hedda', 'Unstoredt');
    const note = `Knows Hedda Unstoredt (de.linkedin.com/in/HEDDA-unstoredt/)`;
    const [other] = await friends(user, 1);
    await user.get(`/profile/${other.memberId}`);
    await user.patch(`/people/${other.memberId}`, { note });
    await user.delete(`/people/${person.publicId}`);
    expect((await user.get(`/people/${other.memberId}`)).person.note).toBe(
      'Knows [erased] (de.linkedin.com/in/[erased]/)',
    );
  });
});

test('every table is searched for mentions, or is known to have none', async () => {
  const withoutMentions = `
    list_removals source_marks campaign_keys
    accounts acquaintances api_keys browsers company_ban_versions contact_marks crawl_entries departed_members erased
    erased_colleagues hook_turns idempotency_keys key_rates kysely_migration kysely_migration_lock learnt_ids ledger origins outbox outreaches
    message_batches message_changes message_feeds
    participants pending_erasures queue_entries read_claims relationships relayed_requests tenants webhooks
    account_limits digests locks sql_users`;
  const searched = Object.keys(MENTION_TABLES).map((name) => name.replace(/[A-Z]/g, '_$&').toLowerCase());
  const tables = await system.sql("select tablename from pg_tables where schemaname = 'public'");
  expect(tables.map(({ tablename }) => tablename).sort()).toEqual(
    [...searched, ...withoutMentions.trim().split(/\s+/)].sort(),
  );
});
