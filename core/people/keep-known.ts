import type { Profile } from './person.js';

const LISTS = ['positions', 'educations', 'skills', 'languages'] as const;
/** The degree and the invitation are left out, since they hold for one account only. */
const FACTS = [
  'publicId',
  'firstName',
  'lastName',
  'headline',
  'location',
  'summary',
  'industry',
  'pictureUrl',
  'followers',
  'connections',
  'contact',
] as const;

/** Whether the fresh value says nothing that the stored one does not. */
function isPartOf(fresh: unknown, stored: unknown): boolean {
  if (fresh === null || fresh === stored) return true;
  if (typeof fresh !== 'object' || typeof stored !== 'object' || stored === null) return false;
  return Object.entries(fresh).every(([name, value]) =>
    isPartOf(value, (stored as Record<string, unknown>)[name]),
  );
}

function keepKnownItems(fresh: readonly unknown[], stored: readonly unknown[]): unknown[] {
  const unclaimed = [...stored];
  return fresh.map((item) => {
    const place = unclaimed.findIndex((old) => isPartOf(item, old));
    return place < 0 ? item : unclaimed.splice(place, 1)[0];
  });
}

/** LinkedIn leaves a value out in the same way whether it is gone or just not given. So what it gave before is not erased by silence. */
export function keepKnown(fresh: Profile, stored: Profile | undefined): Profile {
  if (!stored) return fresh;
  const facts = FACTS.map((name) => [name, fresh[name] ?? stored[name]]);
  const lists = LISTS.map((name) => [
    name,
    fresh.incomplete.includes(name) && stored[name].length > fresh[name].length
      ? stored[name]
      : keepKnownItems(fresh[name], stored[name]),
  ]);
  return { ...fresh, ...Object.fromEntries([...facts, ...lists]) };
}
