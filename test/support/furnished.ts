import SwaggerParser from '@apidevtools/swagger-parser';
import { eventually } from './eventually.js';

/**
 * A tenant that has one of everything and is at rest, and for each route a request that is valid
 * for it. Everything that it wrote has `mark` in it.
 */
export async function furnish(system, mark) {
  const user = await system.account({ userId: `${mark}-account`, history: { threads: 2 } });
  const [[friend], [stranger]] = [await user.friends(1), await user.strangers(1)];
  await user.sync();
  const hook = {
    url: `${system.url}/no-such-route`,
    events: ['job_failed'],
    secret: 'a-secret-of-some-length',
  };
  const { webhook } = await user.post('/webhooks', hook);
  const { delivery } = await user.post(`/webhooks/${webhook.id}/test`);
  const crawl = await user.crawl({ name: mark, seeds: [friend.publicId], maxProfiles: 1 });
  const dossier = await user.post('/dossiers', { company: 'quietwater-holdings' });
  await Promise.all([user.ended(crawl.id), user.ended(dossier.jobId)]);
  const { schedule } = await user.post(`/dossiers/${dossier.jobId}/schedule`, { every: '30d' });
  const steps = [{ type: 'invite', note: mark }];
  const outreach = await user.outreach([stranger], steps, { name: mark, approval: true });
  const lead = await outreach.lead(stranger, 'approval');
  await user.waitsFor(outreach.id, 'approval');
  await user.post('/do-not-contact', { companies: [mark] });
  await user.post('/browsers');
  await eventually(async () => (await user.get('/webhooks/deliveries')).deliveries[0].status !== 'pending');
  const first = async (path, field) => (await user.get(path))[field][0].id;
  const [action, conversation] = [
    await first('/approvals', 'approvals'),
    await first('/conversations', 'conversations'),
  ];
  const colleague = user.withKey((await user.post('/keys', { accounts: [user.userId] })).apiKey);
  const ids = {
    'webhooks/deliveries': delivery.id,
    webhooks: webhook.id,
    campaigns: outreach.id,
    jobs: outreach.id,
    graphs: crawl.id,
    lists: outreach.listId,
    approvals: action,
    actions: action,
    conversations: conversation,
    people: lead.personId,
    leads: lead.personId,
    dossiers: dossier.jobId,
    'dossier-schedules': schedule.id,
    schedules: schedule.id,
    'do-not-contact': await first('/do-not-contact', 'entries'),
    'saved-replies': (await user.post('/saved-replies', { name: mark, text: mark })).savedReply.id,
    keys: (await user.post('/keys', { name: mark })).key.id,
    attachments: (await colleague.post(`/attachments?name=${mark}.txt`, mark)).attachment.id,
    accounts: user.userId,
    browsers: user.userId,
    tenants: (await user.get('/tenant')).tenant.id,
    profile: friend.publicId,
    company: 'foxglove-systems',
    'job-postings': '9100000100',
  };
  const [profileUrl, postUrl] = [friend.publicId, 'urn:li:activity:7000000000000000001'];
  const sequence = { type: 'outreach', name: 'Name', listId: outreach.listId, steps: [{ type: 'visit' }] };
  const bodies = {
    '/session': { cookies: await user.cookies() },
    '/accounts/{userId}': { timeZone: 'Europe/Lisbon', pace: { warmUp: true } },
    '/campaigns': sequence,
    '/campaigns/preview': sequence,
    '/definitions': { definition: { ...sequence, key: 'key' } },
    '/admin/tenants/{id}': { name: 'Name' },
    '/campaigns/{id}': { name: 'Name' },
    'PUT /campaigns/{id}': { type: 'crawl', name: 'Name', seeds: [profileUrl] },
    'PUT /campaigns/{id}/leads': { profileUrl },
    '/campaigns/{id}/leads/settle': { decision: 'trust_list' },
    '/approvals': { decision: 'approve', ids: [action] },
    '/approvals/{id}': { decision: 'approve' },
    '/send': { conversationId: conversation, message: 'Text' },
    '/inmail': { profileUrl, message: 'Text' },
    '/connect': { profileUrl },
    '/visit': { profileUrl },
    '/follow': { profileUrl },
    '/invitations/withdraw': { profileUrl },
    '/invitations/accept': { profileUrl },
    '/invitations/ignore': { profileUrl },
    '/like': { postUrl },
    '/comment': { postUrl, text: 'Text' },
    '/post': { text: 'Text' },
    '/actions/{id}/settle': { outcome: 'sent' },
    '/actions/settle': { outcome: 'sent', ids: [action] },
    '/do-not-contact': { people: [profileUrl] },
    '/dossiers': { company: 'quietwater-holdings' },
    '/dossiers/{id}/list': { name: 'Name' },
    '/dossiers/{id}/schedule': { every: '30d' },
    '/schedules': { type: 'search', every: '30d', search: { keywords: 'nobody' } },
    '/schedules/{id}': { name: 'Name' },
    '/lists/{id}': { name: 'Name' },
    '/lists/{id}/leads/{person}/preview': { type: 'message', text: 'Text', campaignId: outreach.id },
    '/conversations/{id}': { dismissed: true },
    '/saved-replies': { name: 'Name', text: 'Text' },
    '/lists/search': { search: { keywords: 'nobody' } },
    '/lists/sales-navigator': { keywords: 'nobody' },
    '/lists/post': { post: postUrl },
    '/lists/employees': { company: 'quietwater-holdings' },
    '/lists/connections': { maxConnections: 1, expand: 0 },
    '/profiles/batch': { listId: outreach.listId },
    '/tenant': { retentionDays: 400 },
    '/digest': { hour: 8 },
    '/webhooks': hook,
    '/webhooks/{id}': { active: false },
  };
  const query = {
    listId: outreach.listId,
    campaignId: outreach.id,
    conversationId: conversation,
    webhookId: webhook.id,
    userId: user.userId,
    keywords: 'nobody',
    retentionDays: 400,
  };

  function requestFor({ method, path, parameters = [], requestBody }) {
    const filled = path.replace(
      /\{\w+\}/g,
      (_name, at) => Object.entries(ids).find(([thing]) => path.slice(0, at).endsWith(`/${thing}/`))[1],
    );
    const named = parameters
      .filter((one) => one.in === 'query' && one.name in query)
      .map(({ name }) => [name, query[name]]);
    if (path === '/typeahead') named.push(['type', 'place']);
    const body = requestBody?.content['application/octet-stream']
      ? `URL\nlinkedin.com/in/${profileUrl}`
      : requestBody && (bodies[`${method} ${path}`] ?? bodies[path] ?? {});
    if (path === '/attachments' && method === 'POST') named.push(['name', 'plan.txt']);
    return { method, path: filled, query: Object.fromEntries(named), body };
  }
  return {
    user,
    ids,
    requestFor,
    ownIds: [...Object.values(ids).filter((id) => /^[\da-f-]{36}$/.test(id)), user.userId],
  };
}

/** The operations of the OpenAPI document that need a key or the admin secret. Paths are under `/api`. */
export async function documentedRoutes({ url }) {
  const { paths } = await SwaggerParser.dereference(await (await fetch(`${url}/api/openapi.json`)).json());
  return Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({
        ...operation,
        method: method.toUpperCase(),
        path: path.replace(/^\/api/, ''),
      })),
    )
    .filter(({ tags }) => !['Health', 'Agents'].includes(tags[0]));
}

export async function attempt({ url }, key, { method, path, query, body, headers }) {
  const response = await fetch(`${url}/api${path}?${new URLSearchParams(query)}`, {
    method,
    headers: { ...(key && { authorization: `Bearer ${key}` }), ...headers },
    body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
  });
  const type = response.headers.get('content-type')?.split(';')[0];
  return { status: response.status, type, text: await response.text() };
}
