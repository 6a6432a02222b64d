// When two ids turn out to be one person, a campaign can have two leads for them. Only one of those may go on.

export interface Claimant {
  seq: number;
  isContacted: boolean;
  isPaused: boolean;
  /** It has already been ended in favour of another. */
  isDuplicate: boolean;
}

/** A lead that has written comes first. Then one that is paused, since a pause is about the person. Otherwise the older one does. */
export function outranks(one: Claimant, other: Claimant): boolean {
  if (one.isContacted !== other.isContacted) return one.isContacted;
  if (one.isPaused !== other.isPaused) return one.isPaused;
  if (one.isDuplicate !== other.isDuplicate) return other.isDuplicate;
  return one.seq < other.seq;
}

/** Which lead the API shows and controls for the person. An open one comes first, since it is the one that could still write. */
export function countsBefore(
  one: Claimant & { isOpen: boolean },
  other: Claimant & { isOpen: boolean },
): boolean {
  return one.isOpen === other.isOpen ? outranks(one, other) : one.isOpen;
}
