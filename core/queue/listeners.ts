import type { Listener } from '../jobs/waking.js';
import { findHeadsOfCampaigns } from './store/entries.js';

/** Parked leads keep their entries through their campaign's pause. The first of each line asks for its turn, and so calls the rest. */
export const wakeHeadsOfCampaigns: Listener<'campaign_resumed'> = async (tx, changes) => {
  const campaignIds = changes.map(({ campaignId }) => campaignId);
  for (const job of await findHeadsOfCampaigns(tx.db, campaignIds)) tx.announce({ type: 'job', job });
  return [];
};
