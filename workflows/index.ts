export { linkedInAction } from './action.js';
export { collectPeople } from './collect.js';
export { crawlCampaign } from './crawl.js';
export { connectAccount, diagnoseAccount, linkedInLookup } from './direct-calls.js';
export { companyDossier, refreshDossier } from './dossier.js';
export { accountInbox, inboxSync } from './inbox.js';
export { outreachCampaign, outreachLead } from './outreach.js';
export { webhookDelivery } from './webhook-delivery.js';
