import pg from 'pg';
import { expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { message, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

// With no worker, every connection that waits for a lock is one of the calls. They keep waiting, so they keep their order.
const system = sharedSystem({ hasWorker: false, database: { connections: 20, lockWaitMs: 60_000 } });

/** A tenant gets nine of those connections, and each call that waits holds one. */
const MOST_AT_ONCE = 7;

/**
 * Makes `first` wait for a row, and starts the others while it does. They read the data as it was, and those that meet the same
 * rows write after `first` has committed.
 */
async function race({ user }, [table, id, column = 'id'], first, others) {
  const gate = new pg.Client(system.settings.DATABASE_URL);
  await gate.connect();
  await gate.query('begin');
  await gate.query(`select from ${table} where ${column} = $1 for update`, [id]);
  let unanswered = 0;
  async function start([method, path, body]) {
    unanswered++;
    const { status, error } = await user.send(method, path, body);
    unanswered--;
    return { call: `${method} ${path}`, status, error };
  }
  const allWait = () =>
    eventually(async () => {
      const [{ count }] = await system.sql(
        "select count(*)::integer from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'",
      );
      return count >= unanswered;
    });
  const replies = [start(first)];
  await allWait();
  replies.push(...others.map(start));
  await allWait();
  await gate.end();
  return Promise.all(replies);
}

async function furnish() {
  const user = await system.account();
  const other = await system.account({ of: user, userId: 'other' });
  const [friend] = await user.friends(1);
  const steps = [message('Hello')];
  const draft = await user.outreach([friend], steps, { draft: true });
  const { list } = await user.post('/lists', url(friend));
  const [{ personId }] = (await user.get(`/lists/${list.id}/leads`)).leads;
  // An erasure waits for a worker to look up any id that is missing.
  await system.sql('update people set member_id = $1 where id = $2', [friend.memberId, personId]);
  const hook = { url: `${system.url}/none`, events: ['job_failed'], generateSecret: true };
  return {
    user,
    hook,
    draft,
    personId,
    profileUrl: friend.publicId,
    listId: list.id,
    row: `/lists/${list.id}/leads/${personId}`,
    lead: `${draft.path}/leads/${personId}`,
    outreach: { type: 'outreach', name: 'Name', listId: list.id, steps },
    crawl: { type: 'crawl', name: 'Name', seeds: [friend.publicId] },
    accountId: (await user.get('/session')).account.id,
    otherDraft: await other.outreach([friend], steps, { draft: true }),
    webhookId: (await user.post('/webhooks', hook)).webhook.id,
  };
}

/** For each first call: the row that it waits for, the call, and the calls that race with it. */
const RACES = {
  'deleting an account': (given) => [
    // The account's inbox goes last, with the account itself.
    ['inboxes', given.accountId, 'account_id'],
    ['DELETE', '/accounts/main'],
    [
      ['DELETE', '/accounts/main'],
      ['PATCH', '/accounts/main', { paused: true }],
      ['POST', '/send', { profileUrl: given.profileUrl, message: 'Hello' }],
      ['POST', '/campaigns', given.outreach],
      ['POST', '/campaigns', given.crawl],
      ['POST', '/dossiers', { company: 'quietwater-holdings' }],
      ['POST', '/lists/search', { search: { keywords: 'sales' } }],
      ['POST', '/sync'],
      ['POST', '/inbox/resume'],
      ['POST', '/diagnosis'],
      ['POST', '/webhooks', { ...given.hook, userId: 'main' }],
      ['POST', `${given.draft.path}/duplicate`],
      ['PATCH', given.otherDraft.path, { senders: ['main'] }],
      ['POST', '/campaigns', { ...given.outreach, senders: ['other', 'main'] }],
    ],
  ],
  'deleting a list': (given) => [
    ['lists', given.listId],
    ['DELETE', `/lists/${given.listId}`],
    [
      ['DELETE', `/lists/${given.listId}`],
      ['PATCH', `/lists/${given.listId}`, { name: 'Name' }],
      ['POST', `/lists/${given.listId}/leads`, 'linkedin.com/in/someone-else'],
      ['PATCH', given.row, { firstName: 'Ada' }],
      ['DELETE', given.row],
      ['POST', '/campaigns', given.outreach],
      ['POST', '/lists/search', { search: { keywords: 'sales' }, listId: given.listId }],
      ['PATCH', given.draft.path, { listId: given.listId }],
    ],
  ],
  'deleting a draft': (given) => [
    ['jobs', given.draft.id],
    ['DELETE', given.draft.path],
    [
      ['DELETE', given.draft.path],
      ['PATCH', given.draft.path, { name: 'Name' }],
      ['POST', `${given.draft.path}/start`],
      ['POST', `${given.draft.path}/cancel`],
      ['POST', `${given.draft.path}/duplicate`],
      ['POST', `${given.lead}/pause`],
      ['POST', `${given.lead}/stop`],
    ],
  ],
  'erasing a person': (given) => [
    ['people', given.personId],
    ['DELETE', `/people/${given.personId}`],
    [
      ['DELETE', `/people/${given.personId}`],
      ['PATCH', `/people/${given.personId}`, { note: 'Note' }],
      ['POST', '/send', { profileUrl: given.profileUrl, message: 'Hello' }],
      ['POST', '/lists', `linkedin.com/in/${given.profileUrl}`],
      ['PATCH', given.row, { firstName: 'Ada' }],
      ['POST', `${given.lead}/stop`],
      ['POST', '/campaigns', given.crawl],
    ],
  ],
  'deleting a webhook': ({ webhookId }) => [
    ['webhooks', webhookId],
    ['DELETE', `/webhooks/${webhookId}`],
    [
      ['DELETE', `/webhooks/${webhookId}`],
      ['PATCH', `/webhooks/${webhookId}`, { active: false }],
      ['POST', `/webhooks/${webhookId}/rotate`],
      ['POST', `/webhooks/${webhookId}/test`],
    ],
  ],
};

test.each(Object.entries(RACES))(
  'a call that races with %s gets a result or a refusal',
  async (_name, of) => {
    const replies = [];
    for (let from = 0, isDone = false; !isDone; from += MOST_AT_ONCE) {
      const given = await furnish();
      const [row, first, others] = of(given);
      const [own, ...theirs] = await race(given, row, first, others.slice(from, from + MOST_AT_ONCE));
      expect(own).toMatchObject({ status: 200 });
      replies.push(...theirs);
      isDone = from + MOST_AT_ONCE >= others.length;
    }
    expect(replies.filter(({ status }) => status >= 500)).toEqual([]);
    const withoutSender = `
    select from outreaches, unnest(sender_ids) as sender where sender not in (select id from accounts)`;
    expect(await system.sql(withoutSender)).toEqual([]);
  },
);
