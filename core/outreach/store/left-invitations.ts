import type { SelectQueryBuilder } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { Lead } from './leads.js';

/** A lead that ended early, and whose invitation is still to be withdrawn. */
export interface LeftInvitation extends Pick<Lead, 'id' | 'seq' | 'campaignId'> {
  tenantId: string;
  accountId: string;
  withdrawAt: Date;
}

function leftInvitations(db: Db): SelectQueryBuilder<Tables, 'campaignLeads' | 'accounts', LeftInvitation> {
  return db
    .selectFrom('campaignLeads')
    .innerJoin('accounts', 'accounts.id', 'campaignLeads.accountId')
    .select(['campaignLeads.id', 'campaignLeads.seq', 'campaignId', 'tenantId', 'accountId', 'withdrawAt'])
    .where('withdrawAt', 'is not', null)
    .$castTo<LeftInvitation>();
}

export function listLeftInvitations(db: Db, page: PageQuery): Promise<Page<LeftInvitation>> {
  return readPage(leftInvitations(db), page, { by: 'campaignLeads.seq' });
}

export function findLeftInvitationsOfTenant(db: Db, tenantId: string): Promise<LeftInvitation[]> {
  return leftInvitations(db).where('tenantId', '=', tenantId).execute();
}

export function findLeftInvitation(db: Db, leadId: string, dueAt: Date): Promise<LeftInvitation | undefined> {
  return leftInvitations(db)
    .where('campaignLeads.id', '=', leadId)
    .where('withdrawAt', '=', dueAt)
    .executeTakeFirst();
}

/** The caller must hold the campaign's lock. */
export async function setWithdrawalTime(tx: Tx, id: string, withdrawAt: Date | null): Promise<void> {
  await tx.db.updateTable('campaignLeads').set({ withdrawAt }).where('id', '=', id).execute();
}
