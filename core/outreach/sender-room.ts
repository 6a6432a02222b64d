import type { OutreachSettings } from './outreach.js';

/** Leads of one sender that may stand before its gate. With approval there are more, so that they can be reviewed together. */
const ROOM = { usual: 3, withApproval: 50 };

export const roomOf = ({ approval }: OutreachSettings): number => ROOM[approval ? 'withApproval' : 'usual'];

/** The id of the sender that gets the next lead. Of several with equal room, it is the first. */
export function roomiestOf(rooms: ReadonlyMap<string, number>): string | undefined {
  return [...rooms].sort((first, second) => second[1] - first[1])[0]?.[0];
}
