export { linkedInAction } from './action.js';
export { crawlCampaign } from './crawl.js';
export { connectAccount, invitationList, peopleSearch, profileLookup } from './direct-calls.js';

export { accountInbox, inboxSync } from './inbox.js';
export { webhookDelivery } from './webhook-delivery.js';
