import { describe, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const SITE = 'https://www.linkedin.com';
const escaped = encodeURIComponent;
const idsIn = ({ results }) => results.map(({ memberId, companyId, id }) => memberId ?? companyId ?? id);
const search = async (user, what, query) =>
  idsIn(await user.get(`/search/${what}?${new URLSearchParams(query)}`));

const COMPANY = { id: '9100205', slug: 'foxglove-health', name: 'Foxglove Health' };
const PAGE = `${SITE}/company/${COMPANY.slug}/about/?trk=a`;
const URN = `urn:li:fs_salesCompany:${COMPANY.id}`;

describe.concurrent('a URL, a URN or an id', () => {
  test('names a company or a school in a search', async ({ expect }) => {
    const user = await system.account();
    const staff = await search(user, 'people', { currentCompany: COMPANY.id });
    expect(staff.length).toBeGreaterThan(5);
    for (const company of [PAGE, URN, COMPANY.id, COMPANY.slug])
      expect(await search(user, 'people', { company }), company).toEqual(staff);
    expect(await search(user, 'people', { currentCompany: `${PAGE},urn:li:company:9200000` })).toEqual(staff);
    expect(await search(user, 'people', { school: `${SITE}/school/teasel-college/` })).toEqual(
      await search(user, 'people', { school: 'Teasel College' }),
    );
    expect(await search(user, 'companies', { keywords: PAGE })).toEqual([COMPANY.id]);
    expect((await user.get(`/typeahead?type=company&keywords=${escaped(PAGE)}`)).matches).toMatchObject([
      { id: COMPANY.id, name: COMPANY.name },
    ]);
    expect((await user.get(`/company/${URN}`)).company.slug).toBe(COMPANY.slug);
    for (const company of [`${SITE}/in/someone`, `${SITE}/company/nowhere`])
      expect((await user.send('GET', `/search/people?company=${escaped(company)}`)).status).toBe(400);
  });

  test('names a job or a job search', async ({ expect }) => {
    const user = await system.account();
    const jobs = await search(user, 'jobs', { companyId: COMPANY.id, postedWithinDays: 7 });
    for (const query of [
      { company: PAGE, postedWithinDays: 7 },
      { companyId: URN, postedWithinDays: 7 },
      { url: `${SITE}/jobs/search/?currentJobId=1&f_C=${COMPANY.id}&f_TPR=r604800&origin=A` },
    ])
      expect(await search(user, 'jobs', query)).toEqual(jobs);
    const url = `${SITE}/jobs/view/planner-at-foxglove-${jobs[0]}/?trk=a`;
    expect((await user.get(`/job-postings/${escaped(url)}`)).posting.id).toBe(jobs[0]);
  });

  test('names a person in `connectionOf`, for one profile read', async ({ expect }) => {
    const user = await system.account();
    const friend = (await user.friends(10)).find(({ connectionsVisible }) => connectionsVisible);
    const connectionOf = `${SITE}/in/${escaped(friend.publicId)}/`;
    const found = await search(user, 'people', { connectionOf });
    expect(found).not.toEqual([]);
    expect(friend.connections).toEqual(expect.arrayContaining(found));
    const { jobId } = await user.post('/lists/search', { search: { connectionOf }, maxResults: 3 });
    expect((await user.ended(jobId)).result.leads).toBe(3);
    expect(await user.requests('profile')).toHaveLength(1);

    const other = await system.account({ pace: ['fast', { caps: { profilesPerDay: 0 } }] });
    const { error } = await other.send('GET', `/search/people?connectionOf=${escaped(connectionOf)}`);
    expect([error.code, await other.requests('profile')]).toEqual(['rate_limited', []]);
  });

  test('names an employer among stored people, and a person by their personId', async ({ expect }) => {
    const user = await system.account();
    const [person] = await system.people(1);
    const { personId } = await user.get(`/profile/${person.memberId}`);
    expect((await user.get(`/profile/${personId}`)).profile.memberId).toBe(person.memberId);
    const { id, slug } = person.company;
    for (const company of [`${SITE}/company/${slug}/`, `urn:li:organization:${id}`, id])
      expect((await user.get(`/people?company=${escaped(company)}`)).people, company).toHaveLength(1);
    expect((await user.get('/people?company=9200000')).people).toEqual([]);
    expect((await user.send('GET', `/people?school=${escaped(`${SITE}/school/9400002`)}`)).status).toBe(400);
  });

  test('names a conversation or a lead list', async ({ expect }) => {
    const user = await system.account({ salesNavigator: true });
    const [friend] = await user.friends(1);
    const { threadId } = await user.world.message({ member: friend.memberId, text: 'Hello' });
    await user.sync();
    const url = `${SITE}/messaging/thread/${escaped(threadId)}/?filter=unread`;
    expect((await user.get(`/conversations/${escaped(url)}`)).conversation.threadId).toBe(threadId);
    expect((await user.post('/send', { conversationId: url, message: 'Hi' })).action.status).toBe(
      'completed',
    );
    const leadList = `${SITE}/sales/lists/people/7300000000000000126?sortOrder=DESCENDING`;
    const { jobId } = await user.post('/lists/sales-navigator', { leadList, maxResults: 2 });
    expect((await user.ended(jobId)).result.leads).toBe(2);
  });
});
