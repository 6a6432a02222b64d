import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../core/time.js';
import { countByDay, local, outsideWorkingHours, systemForWeeks, zone } from '../../support/calendar.js';

// Small caps keep this short enough for CI.
test(
  'over two weeks and a clock change, work keeps to local hours and to daily and weekly caps',
  async () => {
    const system = await systemForWeeks();
    const accountWith = (caps) => system.account({ pace: { warmUp: false, caps }, timeZone: zone });
    const reader = await accountWith({ profilesPerDay: 4 });
    const sender = await accountWith({ invitationsPerDay: 4, invitationsPerWeek: 10 });
    await reader.crawl({ seeds: (await system.people(50)).map(({ publicId }) => publicId), maxProfiles: 50 });
    const campaign = await sender.outreach(await sender.strangers(30), [{ type: 'invite' }]);
    await system.sleep(13 * DAY);

    const [reads, invitations] = [await reader.requests('profile'), await sender.world.writes()];
    for (const requests of [reads, invitations]) {
      expect(new Set(requests.map((request) => local(request).offset)).size).toBe(2);
      expect(outsideWorkingHours(requests)).toEqual([]);
    }
    expect([...countByDay(reads).values()]).toEqual(Array(10).fill(4));
    expect(new Set(reads.map((read) => local(read).hour))).toEqual(new Set([9]));

    expect([...countByDay(invitations).values()]).toEqual([4, 4, 2, 4, 4, 2]);
    expect(new Set(invitations.map(({ to }) => to)).size).toBe(20);
    for (const [index, { at }] of invitations.slice(10).entries())
      expect(at - invitations[index].at).toBeGreaterThanOrEqual(7 * DAY);
    expect((await sender.progress(campaign.id)).status).toBe('running');
  },
  10 * MINUTE,
);
