import type { Reply } from '../world/api.js';
import { ACCOUNTS, type Account } from '../world/cast.js';
import type { Life } from '../world/life.js';
import { account, move, oneOf, person, yes } from './move.js';

const DAY = 86_400_000;

export async function followSync(life: Life, account: Account, started: Reply): Promise<void> {
  type Result = { behind: number; failed: number; errors: object };
  const reply = (await life.finish(started, { account })) as Reply<Result>;
  const { behind, failed, errors = {} } = reply.data ?? {};
  if (behind === 0 && failed === 0 && Object.keys(errors).length === 0)
    life.note('shown', { account }, reply);
}

export async function sync(life: Life, account: Account): Promise<void> {
  await life.impatiently(followSync(life, account, await life.callOnce('POST /sync', { account, body: {} })));
}

export const INBOX_MOVES = {
  sync: move({
    routes: ['POST /sync'],
    weight: 4,
    args: { account },
    play: (life, { account }) => sync(life, account),
  }),
  readInvitations: move({
    weight: 1,
    args: { account, direction: oneOf('sent', 'received') },
    play: (life, { account, direction }) =>
      life.impatiently(life.call('GET /invitations', { account, query: { direction } })),
  }),
  controlInbox: move({
    routes: ['POST /inbox/pause', 'POST /inbox/resume'],
    weight: 1,
    args: { account, command: oneOf('pause', 'resume') },
    options: { asJob: yes },
    async play(life, { account, command, asJob }) {
      if (!asJob) return life.call(`POST /inbox/${command}`, { account });
      const shown = await life.get<{ inbox: { jobId: string } }>('/inbox', { account });
      if (!shown) return;
      const { ok } = await life.call(`POST /jobs/:jobId/${command}`, {
        account,
        params: [shown.inbox.jobId],
      });
      if (ok && life.asAgent && command === 'pause')
        life.find({
          kind: 'approval: an agent may stop the inbox',
          detail: 'It paused the job that sees replies',
        });
    },
  }),
  /** LinkedIn's archive of the member's direct threads. */
  importMessages: move({
    routes: ['POST /imports/messages'],
    weight: 1,
    args: { account },
    async play(life, { account }) {
      const { cast, sandbox } = life;
      const { member } = ACCOUNTS[account];
      const asked = Date.now();
      const lines = (await sandbox.threads({ viewer: cast.idOf(member) })).flatMap((thread) => {
        const [person] = cast.peopleIn(thread.others);
        if (!person || thread.kind === 'group') return [];
        return thread.messages.map(({ from, at, text }) => {
          const names = from === cast.ids[person].index ? [person, member] : [member, person];
          const between = names.map((name) => `${name} ${cast.lastName},${cast.address(name, 'url')}`);
          const time = new Date(at).toISOString().replace(/T(.{8}).*/, ' $1 UTC');
          return `${thread.id},${between},${time},"${text}",INBOX`;
        });
      });
      if (lines.length === 0) return;
      const header = 'CONVERSATION ID,FROM,SENDER PROFILE URL,TO,RECIPIENT PROFILE URLS,DATE,CONTENT,FOLDER';
      const reply = await life.call('POST /imports/messages', {
        account,
        body: [header, ...lines].join('\n'),
      });
      if (reply.ok) life.note('shown', { account }, { asked, answered: reply.answered });
    },
  }),
  /** LinkedIn's archive, which has an invitation of ten days ago. */
  importInvitation: move({
    routes: ['POST /imports/invitations'],
    weight: 1,
    args: { account: oneOf('ann', 'bob'), person },
    async play(life, { account, person }) {
      const { cast } = life;
      const day = new Date(Date.now() - 10 * DAY).toLocaleDateString('en-US', { dateStyle: 'short' });
      const body = [
        'From,To,Sent At,Message,Direction,inviterProfileUrl,inviteeProfileUrl',
        `${account},${person} ${cast.lastName},"${day}, 9:00 AM",,OUTGOING,${cast.address(account, 'url')},${cast.address(person, 'url')}`,
      ].join('\n');
      const reply = await life.call('POST /imports/invitations', { account, body });
      if (reply.ok) life.note('importedInvitation', { person }, reply);
    },
  }),
};
