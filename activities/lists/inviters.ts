import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { saveListedInvitations } from '../../core/people/listed-invitations.js';
import { leftOutByEarlyStop, leftOutByLimit } from '../../core/results/left-out.js';
import { missingIfAny } from '../../core/results/missing.js';
import { counted } from '../../core/text.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { BulkRead, type Paging, whileMore } from './bulk-read.js';
import { collectPage, hasRoom, type Pages } from './collect-cards.js';

/** Its pages spend no capped budget, so this is all that ends a list that LinkedIn never ends. */
const MOST_INVITATIONS = 10_000;

interface Place extends Pages {
  start: number | null;
  unreadable: number;
}

const inviters = new BulkRead<'inviters', Place, Paging>({
  kind: 'inviters',
  start: { start: 0, unreadable: 0 },
  stateOf: async ({ maxResults }, { start, stoppedEarly }, locked) => ({
    hasMore:
      start !== null && !stoppedEarly && start < MOST_INVITATIONS && (await hasRoom(locked, maxResults)),
  }),
  async resultOf({ maxResults }, { start, unreadable, stoppedEarly }, locked) {
    const isFull = !(await hasRoom(locked, maxResults));
    const limit = isFull
      ? counted(maxResults, 'person', 'people')
      : counted(MOST_INVITATIONS, 'invitation', 'invitations');
    const leftOut = isFull || start !== null ? leftOutByLimit(limit, null) : [];
    return {
      leads: locked.job.done,
      missing: missingIfAny(
        unreadable,
        'unreadable',
        '# of the invitations name no member who could be read.',
      ),
      leftOut: stoppedEarly ? [leftOutByEarlyStop(null)] : leftOut,
    };
  },
});

export function openInviters(locked: Locked): Promise<Done<Paging>> {
  return inviters.open(locked);
}

export function finishInviters(locked: Locked): Promise<Done<void>> {
  return inviters.finish(locked);
}

export async function collectInvitersPage(opened: Locked): Promise<Plan<Paging>> {
  const { input, place } = inviters.load(opened);
  const { start } = place;
  if (start === null || !(await inviters.open(opened)).result.hasMore) return STALE;
  return inviters.plan(opened, {
    budget: 'other',
    key: start,
    async perform(linkedin) {
      const page = await linkedin.invitations('in', { start, count: PAGE_SIZES.invitations });
      return async (locked) => {
        const { tx, account } = locked;
        const saved = await saveListedInvitations(tx, account, 'in', page.invitations);
        // A lead that waits to invite them need only accept.
        tx.announce({
          type: 'people',
          personIds: saved.map(({ person }) => person.id),
          accountId: account.id,
        });
        const cards = page.invitations.map(({ person, note }) => ({
          ...person,
          fields: note ? { invitationNote: note } : undefined,
        }));
        const isLast = page.nextStart === null;
        const pages = await collectPage(locked, place, {
          query: 'pending',
          cards,
          isLast,
          most: input.maxResults,
        });
        return { ...pages, start: page.nextStart, unreadable: place.unreadable + page.unreadable };
      };
    },
    repeats: whileMore,
  });
}
