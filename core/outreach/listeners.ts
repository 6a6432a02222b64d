import type { Listener } from '../jobs/waking.js';
import { banTest } from '../people/company-bans.js';
import { findStaff } from '../people/do-not-contact.js';
import { findPeopleUnderWay } from './store/leads.js';
import { findLeadsOfPeople } from './store/waiters.js';

/** The leads at a banned company end at once, even if they are paused or in a long wait. */
export const findLeadsAtBannedCompanies: Listener<'company_bans'> = async (tx, changes) => {
  const staff = [];
  for (const { tenantId, bans } of changes.filter(({ bans }) => bans.length > 0))
    staff.push({
      personIds: await findStaff(tx.db, banTest(bans), await findPeopleUnderWay(tx.db, tenantId)),
    });
  return findLeadsOfPeople(tx, staff);
};

/** Any change to an account can change which leads its campaigns may give it. */
export const announceSenders: Listener<'account'> = async (tx, changes) => {
  for (const { accountId } of changes) tx.announce({ type: 'sender', accountId });
  return [];
};
