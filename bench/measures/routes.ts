import pg from 'pg';
import { connect } from '../support/accounts.js';
import { until } from '../support/async.js';
import { startCluster } from '../support/cluster.js';
import { percentile, type Result, timed } from '../support/figures.js';
import { required } from '../support/values.js';

const [SMALL, LARGE, CALLS] = [100_000, 1_000_000, 400];

/** That many people, leads of one list, and messages, twenty to a conversation. */
const fill = (
  { tenantId, accountId, listId }: Record<'tenantId' | 'accountId' | 'listId', string>,
  from: number,
  to: number,
): string => `
  create temporary table numbers as select n, md5('person' || n)::uuid as person, md5('thread' || (n - 1) / 20)::uuid as thread,
    now() - (${LARGE} - n) * interval '1 minute' as at from generate_series(${from + 1}, ${to}) n;
  insert into people (id, tenant_id, public_id, first_name, search_text, created_at) select person, '${tenantId}', 'p-' || n, 'Lead', 'p ' || n, at from numbers;
  insert into list_rows (list_id, person_id, fields) select '${listId}', person, '{}' from numbers;
  update lists set size = ${to} where id = '${listId}';
  insert into conversations (id, tenant_id, account_id, thread_id, is_group, inmail, sponsored, archived, can_reply, unread_count, last_activity_at, changes, created_at)
    select thread, '${tenantId}', '${accountId}', thread, false, false, false, false, true, (n % 10000 = 0)::int, at, 0, at from numbers where n % 20 = 0;
  insert into participants select thread, person from numbers where n % 20 = 0;
  insert into messages (id, tenant_id, conversation_id, linkedin_id, direction, sent_at, text, form, sponsored, attachments, reactions, search_text)
    select person, '${tenantId}', thread, n, 'out', at, 'M ' || n, 'plain', false, '[]', '[]', 'm ' || n from numbers;
  drop table numbers;`;

export async function measureRoutes(): Promise<Result[]> {
  const cluster = await startCluster();
  const client = await cluster.tenant();
  await connect(cluster, client, 0, ['fast', { caps: { profilesPerDay: 0 }, inboxPollSeconds: 3600 }]);
  const { list } = await client.call('POST /lists', { file: 'linkedin.com/in/a-lead' });
  const { campaign } = await client.call('POST /campaigns', {
    body: { type: 'outreach', name: 'Bench', listId: list.id, steps: [{ type: 'invite' }] },
  });
  await until(async () => (await client.call('GET /inbox')).inbox.polledAt);
  const db = new pg.Client(cluster.postgres.url);
  await db.connect();

  async function p95sAfterFilling(from: number, to: number): Promise<Map<string, number>> {
    await db.query(
      fill(
        { tenantId: client.id, accountId: required(campaign.accountId, 'account'), listId: list.id },
        from,
        to,
      ),
    );
    for (const statement of ['vacuum analyze', 'checkpoint']) await db.query(statement);
    const conversation = required((await client.call('GET /conversations')).conversations[0], 'conversation');
    const middle = { cursor: String(to / 2) };
    const calls = {
      progress: () => client.call('GET /campaigns/:id/progress', { params: campaign }),
      'list, from the middle': () => client.call('GET /lists/:id/leads', { params: list, query: middle }),
      'people, from the middle': () => client.call('GET /people', { query: middle }),
      conversations: () => client.call('GET /conversations'),
      'unread conversations': () => client.call('GET /conversations', { query: { unread: true, limit: 10 } }),
      'one conversation': () => client.call('GET /conversations/:id/messages', { params: conversation }),
    };
    const p95s = new Map<string, number>();
    for (const [name, call] of Object.entries(calls)) {
      const times: number[] = [];
      for (let number = 0; number < 2 * CALLS; number++) times.push(await timed(call));
      p95s.set(name, percentile(times.slice(CALLS), 0.95));
    }
    return p95s;
  }
  const [small, large] = [await p95sAfterFilling(0, SMALL), await p95sAfterFilling(SMALL, LARGE)];
  await db.end();
  await cluster.stop();
  return [...small].map(([name, smallMs]) => {
    const largeMs = required(large.get(name), name);
    return {
      what: `p95 of ${name}, with 1,000,000 each of people, leads and messages`,
      figure: `${largeMs.toFixed(1)} ms: ${(largeMs / smallMs).toFixed(2)}x`,
      baseline: `with 100,000, ${smallMs.toFixed(1)} ms`,
      target: 'within 1.5x, and under 50 ms',
      holds: largeMs <= 1.5 * smallMs && largeMs < 50,
    };
  });
}
