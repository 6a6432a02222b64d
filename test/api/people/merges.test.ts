import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { mergePeople } from '../../../core/people/store/merge.js';
import { Secret } from '../../../core/secret.js';
import { connectDatabase } from '../../../core/store/database.js';
import { eventually } from '../../support/eventually.js';
import { ownSystem } from '../../support/system.js';

test('a list that is being read while two people merge shows the one that stays', async () => {
  const system = await ownSystem();
  const user = await system.account();
  const [friend] = await user.friends(1);
  const campaign = await user.outreach([friend], [{ type: 'message', text: 'Hello' }]);
  await user.ended(campaign.id);
  await user.post('/do-not-contact', { people: [friend.publicId] });
  const { list } = await user.post('/lists', 'linkedin.com/in/the-same-person');
  const [{ personId: into }] = await user.all(`/lists/${list.id}/leads`, 'leads');
  const [{ personId: from }] = await campaign.leads();

  const db = connectDatabase(new Secret(system.settings.DATABASE_URL));
  onTestFinished(() => db.destroy());
  const merge = await db.startTransaction().execute();
  await sql`lock table people`.execute(merge);
  const replies = Promise.all([campaign.leads(), user.get('/actions'), user.get('/do-not-contact')]);
  const blocked =
    "select from pg_stat_activity where datname = current_database() and wait_event = 'relation'";
  await eventually(async () => (await system.sql(blocked)).length >= 3);
  await mergePeople({ db: merge }, { from, into });
  await merge.commit().execute();

  const [leads, { actions }, { entries }] = await replies;
  expect([leads[0], actions[0].person, entries[0].person].map(({ personId }) => personId)).toEqual([
    into,
    into,
    into,
  ]);
});
