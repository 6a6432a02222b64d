import { AndanteError, notFound } from '../errors.js';
import type { Tx } from '../store/store.js';
import { assertVersion } from '../version.js';
import { recordEvent } from '../webhooks/record-event.js';
import { changedRemarks, MOST_TAGS, type RemarksChange, versionOfRemarks } from './remarks.js';
import { aboutPerson, findPerson, lockPerson, type Person, type PersonKey } from './store/people.js';
import { countTags, saveRemarks } from './store/remarks.js';

/** Looks again once it has the lock, since a merge may have moved the person to another row meanwhile. */
export async function findLocked(tx: Tx, tenantId: string, ref: PersonKey): Promise<Person> {
  for (let lockedId: string | undefined; ; ) {
    const person = await findPerson(tx.db, tenantId, ref);
    if (!person) throw notFound('stored person', '/api/people');
    if (person.id === lockedId) return person;
    await lockPerson(tx, person.id);
    lockedId = person.id;
  }
}

/** A change that changes nothing is no event. */
export async function changeRemarks(
  tx: Tx,
  tenantId: string,
  ref: PersonKey,
  change: RemarksChange,
  { mayClearNo }: { mayClearNo: boolean },
): Promise<Person> {
  const before = await findLocked(tx, tenantId, ref);
  assertVersion(change.version, versionOfRemarks(before));
  const inUse = change.tags || change.addTags ? await countTags(tx.db, tenantId, before.id) : [];
  const after = changedRemarks(
    before,
    change,
    inUse.map(({ name }) => name),
    tx.now,
  );
  if (!mayClearNo && before.outcome === 'not_interested' && after.outcome !== before.outcome)
    throw new AndanteError(
      'forbidden',
      'They are marked as not interested, and this key cannot change that.',
      'Ask someone whose key has the `write` scope.',
    );
  // A merge can leave more.
  if (after.tags.length > Math.max(MOST_TAGS, before.tags.length))
    throw new AndanteError(
      'invalid_request',
      `A person has at most ${MOST_TAGS} tags.`,
      'Remove some first.',
    );
  const changed = (['tags', 'note', 'outcome'] as const).filter(
    (name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]),
  );
  if (changed.length === 0) return before;
  await saveRemarks(tx, before.id, after);
  if (changed.includes('outcome')) {
    await tx.hooks.outcomeChanged(tx, before.id, after.outcome);
    tx.announce({ type: 'people', personIds: [before.id] });
  }
  const { tags, note, outcome } = after;
  await recordEvent(tx, { tenantId, accountId: null }, 'person_updated', {
    person: aboutPerson(before),
    tags,
    note,
    outcome,
    changed,
  });
  return { ...before, ...after };
}
