export { crawlCampaign } from './crawl.js';
export { connectAccount, peopleSearch, profileLookup } from './direct-calls.js';
export { webhookDelivery } from './webhook-delivery.js';
