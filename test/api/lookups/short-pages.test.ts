import { describe, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const SECOND_PAGE = '/search/people?keywords=sales&limit=25&cursor=25';
const WITHHELD = [{ reason: 'withheld' }];

describe.concurrent('a direct read', () => {
  test.for([
    [SECOND_PAGE, 'search_people', 'results'],
    ['/search/companies?keywords=systems', 'search_people', 'results'],
    ['/search/jobs?companyId=9100205&limit=5', 'jobs', 'results'],
    ['/connections?limit=10', 'connections', 'connections'],
    ['/invitations?limit=5', 'received_invitations', 'invitations'],
    ['/sales-navigator/lead-lists', 'sales_lists', 'results'],
    ['/sales-navigator/saved-searches', 'sales_saved_searches', 'results'],
  ])('of %s asks again for an empty or short page', async ([path, operation, field], { expect }) => {
    const user = await system.account({ salesNavigator: true });
    if (field === 'invitations')
      for (const { memberId } of await user.strangers(5)) await user.world.invite({ member: memberId });
    const whole = await user.get(path);
    expect(whole[field].length).toBeGreaterThan(2);
    for (const type of ['empty_page', 'short_page']) {
      await user.fault({ operation, effect: { type } });
      expect(await user.get(path)).toEqual(whole);
    }
  });

  test('asks only once more, keeps the fuller page, and reports what is missing', async ({ expect }) => {
    const user = await system.account();
    const operation = 'search_people';
    await user.fault({ operation, effect: { type: 'empty_page' }, times: 2 });
    expect(await user.get(SECOND_PAGE)).toMatchObject({ results: [], missing: WITHHELD });
    expect(await user.requests(operation)).toHaveLength(2);
    for (const effect of [{ type: 'empty_page' }, { type: 'retired' }]) {
      await user.fault({ operation, effect: { type: 'short_page' } });
      await user.fault({ operation, effect, times: 'always' });
      const { results, missing } = await user.get('/search/companies?keywords=systems');
      expect([results.length, missing.at(-1)]).toMatchObject([1, { reason: 'withheld' }]);
      await user.clearFaults();
    }
  });

  test('spends a search page on the repeat, and never passes the cap for it', async ({ expect }) => {
    const user = await system.account({ pace: ['fast', { caps: { searchPagesPerDay: 3 } }] });
    await user.fault({ operation: 'search_people', effect: { type: 'empty_page' }, times: 'always' });
    for (const requests of [2, 3]) {
      expect((await user.get(SECOND_PAGE)).missing).toMatchObject(WITHHELD);
      expect(await user.requests('search_people')).toHaveLength(requests);
    }
  });
});
