import {
  findInboxJobs,
  findJobsById,
  findJobsOfAccounts,
  findJobsOfMembers,
  findJobsOfTenants,
  namedJobs,
} from '../jobs/store/waiters.js';
import type { Listeners } from '../jobs/waking.js';
import { announceSenders, findLeadsAtBannedCompanies } from '../outreach/listeners.js';
import {
  findCampaignsById,
  findCampaignsOfLists,
  findCampaignsOfSenders,
  findCampaignsYetToTake,
  findColleagueLeads,
  findLeadsOfCampaigns,
  findLeadsOfInvitations,
  findLeadsOfPeople,
  findUninvitedLeads,
} from '../outreach/store/waiters.js';
import { wakeHeadsOfCampaigns } from '../queue/listeners.js';

/** Which jobs each type of change concerns. */
export const LISTENERS: Listeners = {
  job: [namedJobs],
  action: [findJobsById],
  account: [findJobsOfAccounts, announceSenders],
  sender: [findCampaignsOfSenders],
  budget: [findJobsOfMembers],
  pending_invitations: [findJobsOfMembers],
  note_allowance: [findJobsOfAccounts],
  operations: [findJobsOfAccounts],
  writes_held: [findJobsOfTenants],
  writes_released: [findJobsOfTenants],
  inbox_activity: [findInboxJobs],
  people: [findLeadsOfPeople],
  invitations: [findLeadsOfInvitations],
  connection: [findUninvitedLeads, findCampaignsYetToTake],
  company_bans: [findLeadsAtBannedCompanies],
  company_replied: [findColleagueLeads],
  list: [findCampaignsOfLists],
  campaign: [findLeadsOfCampaigns],
  campaign_resumed: [findLeadsOfCampaigns, wakeHeadsOfCampaigns],
  lead: [findJobsById],
  lead_progress: [findCampaignsById],
};
