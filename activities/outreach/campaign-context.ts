import type { Job } from '../../core/jobs/store/jobs.js';
import type { OutreachSettings } from '../../core/outreach/outreach.js';
import type { Outreach } from '../../core/outreach/store/campaigns.js';
import type { Tx } from '../../core/store/store.js';

/** A campaign whose job is locked. */
export interface CampaignContext {
  tx: Tx;
  job: Job;
  outreach: Outreach;
  settings: OutreachSettings;
}
