import { describe, expect, test } from 'vitest';
import { reasonsOfClass } from '../../core/jobs/wait-reasons.js';
import { COLLECT_KINDS } from '../../core/lists/collect.js';
import { eventually } from '../support/eventually.js';
import { openSituations, versionsWith } from '../support/recordings.js';

/** These end only when the owner, the lead or the calendar moves. */
const LASTING_WAITS = [
  ...reasonsOfClass('sequence', 'supply'),
  'unconfirmed',
  'reinvite_lockout',
  'note_limit',
  'leads',
  'leads_paused',
  'approval',
  'away',
  'held',
  'paused',
  'campaign_limit',
  'invitation_limit',
  'session_expired',
  'checkpoint',
  'browser_offline',
  'low_acceptance',
];

describe.each(versionsWith('unfinished-work'))('the unfinished work of %s', (version) => {
  test('goes on without its Temporal database, and sends nothing twice', async () => {
    const { system, situations, startWorker } = await openSituations(version);
    const inherited = situations.filter(({ name }) => name.includes('inherited campaign'));
    for (const { user, userId } of situations)
      for (const pace of ['fast', { inboxPollSeconds: 86_400, confirmMinutes: 0 }])
        await user.patch(`/accounts/${userId}`, { pace });
    const wasHeldUp = await system.sql(
      "select id from jobs where status = 'running' and kind not in ('lead', 'outreach', 'inbox')",
    );
    await startWorker();

    const moving = `select kind, name, waiting from jobs
      where status = 'running' and kind <> 'inbox' and coalesce(waiting->>'reason', '') <> all($1)`;
    await eventually(async () => (await system.sql(moving, [LASTING_WAITS])).length === 0, 120_000);
    const ended = await system.sql('select kind, status, error from jobs where id = any($1)', [
      wasHeldUp.map(({ id }) => id),
    ]);
    expect(ended.filter(({ status }) => status !== 'completed')).toEqual([]);
    expect(ended.map(({ kind }) => kind)).toEqual(
      expect.arrayContaining([...COLLECT_KINDS, 'crawl', 'dossier', 'sync', 'action', 'profile']),
    );
    expect(await system.sql("select kind, error from jobs where status = 'failed'")).toEqual([]);

    const sent = {};
    for (const { name, viewer } of situations) {
      const writes = (await system.sandbox.writes({ viewer })).filter(({ text }) => text);
      expect.soft(new Set(writes.map(({ to, text }) => `${to} ${text}`)).size, name).toBe(writes.length);
      sent[name] = writes.map(({ text }) => text);
    }
    expect(sent).toMatchObject({
      'leads at the daily cap, with more in the list': Array(6).fill('First'),
      'a lead in a gap': ['First', 'Second'],
      'a lead outside working hours': ['First', 'Second'],
      "a lead's message in doubt, which arrived": ['First', 'Second'],
      "the owner's own message in doubt": ['By hand'],
      'an approved message that has not left': ['First'],
      'an approved note that has not left': ['Note'],
      'a message with a file at the daily cap': ['By hand'],
      'a lead that waits for approval': [],
      'a lead of a paused campaign': ['First'],
    });

    // Their rows name a company that no profile shows, which only a campaign that trusts its list lets pass.
    for (const { name, user, texts } of inherited) {
      const [campaign] = (await user.get('/campaigns?status=running')).campaigns;
      if (name.includes('told to trust')) {
        expect(sent[name]).toContain(texts[campaign.id][0][0].text);
        continue;
      }
      const { leads } = await user.get(`/campaigns/${campaign.id}/leads`);
      expect(new Set(leads.map(({ reason }) => reason)), name).toEqual(new Set(['company_mismatch']));
      expect(sent[name], name).toEqual([]);
    }
  });
});
