import { connect } from '../support/accounts.js';
import { startCluster } from '../support/cluster.js';
import { type Result, timed } from '../support/figures.js';

const CONVERSATIONS = 200;
const MESSAGES_EACH = 15;
const OWNER = 'linkedin.com/in/the-owner';
const HEADER = 'CONVERSATION ID,FROM,SENDER PROFILE URL,RECIPIENT PROFILE URLS,DATE,CONTENT';

/** The conversations take turns, so in the order of dates no two neighbours share one. */
function rowsByDate(): string[] {
  return Array.from({ length: CONVERSATIONS * MESSAGES_EACH }, (_, at) => {
    const person = at % CONVERSATIONS;
    const date = new Date(Date.UTC(2024, 0, 1, 0, at)).toISOString();
    return `2-t${person},Ada Lind,linkedin.com/in/person-${person},${OWNER},${date},Message ${at}`;
  });
}

export async function measureMessageImport(): Promise<Result[]> {
  const cluster = await startCluster();
  async function importMs(member: number, rows: string[]): Promise<number> {
    const client = await cluster.tenant();
    const { userId } = await connect(cluster, client, member, []);
    await client.call('POST /inbox/pause', { userId });
    const file = [HEADER, ...rows].join('\n');
    return timed(async () => {
      const { imported } = await client.call('POST /imports/messages', {
        userId,
        query: { owner: OWNER },
        file,
      });
      if (imported !== rows.length)
        throw new Error(`Only ${imported} of ${rows.length} messages were imported.`);
    });
  }
  const rows = rowsByDate();
  // The first import warms the API up.
  await importMs(0, rows.slice(0, CONVERSATIONS));
  const byConversation = await importMs(1, rows.toSorted());
  const byDate = await importMs(2, rows);
  await cluster.stop();
  return [
    {
      what: `Import of ${rows.length} messages in ${CONVERSATIONS} conversations, sorted by date`,
      figure: `${(byDate / 1000).toFixed(1)} s`,
      baseline: `The same file sorted by conversation, ${(byConversation / 1000).toFixed(1)} s`,
    },
  ];
}
