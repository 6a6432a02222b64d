export { linkedInAction } from './action.js';
export { collectLeads } from './collect.js';
export { crawlCampaign } from './crawl.js';
export { connectAccount, invitationList, peopleSearch, profileLookup } from './direct-calls.js';
export { accountInbox, inboxSync } from './inbox.js';

export { outreachCampaign, outreachLead } from './outreach.js';
export { webhookDelivery } from './webhook-delivery.js';
