import { INBOX_SECTIONS } from '../../core/inbox/inbox.js';
import type { InboxState } from '../../core/inbox/inbox-state.js';
import { isBehind } from '../../core/inbox/inbox-state.js';
import { nextPollAt } from '../../core/inbox/poll-times.js';
import type { Inbox } from '../../core/inbox/store/inboxes.js';
import { getInbox, updateInbox } from '../../core/inbox/store/inboxes.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { isAboutOneThing } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedWork } from '../jobs/step.js';
import { SECTIONS } from './sections.js';
import { openInbox } from './state.js';
import type { Keep } from './threads.js';

const untilNextPoll = (until: number): Hold[] => [{ reason: 'next_poll', until }];

/** Reads each section's news. One that cannot be read is noted, and does not hold up the others. */
export async function pollInbox({ tx, job, account }: Locked): Promise<GatedWork<InboxState>> {
  const inbox = await getInbox(tx.db, account.id);
  const isSync = job.kind === 'sync';
  return {
    kind: 'unpaced',
    tries: Infinity,
    holds: isSync ? [] : untilNextPoll(nextPollAt(account, inbox)),
    async perform(linkedin, { store }) {
      const keeps: Keep[] = [];
      const errors: Inbox['errors'] = {};
      for (const name of INBOX_SECTIONS) {
        try {
          keeps.push(await SECTIONS[name](linkedin, inbox, { db: store.db, isSync }));
        } catch (error) {
          if (!isAboutOneThing(error)) throw error;
          errors[name] = error.message;
        }
      }
      return async (locked) => {
        for (const keep of keeps) await keep(locked);
        await updateInbox(locked.tx, account.id, { polledAt: locked.tx.now, errors: JSON.stringify(errors) });
        if (isSync) updateJob(locked.tx, locked.job, { state: JSON.stringify({ polled: true }) });
        return openInbox(locked);
      };
    },
    repeats: (state) => !isSync && !isBehind(state),
    nextHolds: (state) => untilNextPoll(state.nextPollAt),
  };
}
