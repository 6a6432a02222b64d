import { Ajv2020 } from 'ajv/dist/2020.js';
import { beforeAll, expect, test } from 'vitest';
import { dumpDatabase } from '../../support/database.js';
import { attempt, documentedRoutes, furnish } from '../../support/furnished.js';
import { mcpClient } from '../../support/mcp.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const MARK = 'zzmark';
let [owner, routes, keys] = [];

beforeAll(async () => {
  [owner, routes] = [await furnish(system, MARK), await documentedRoutes(system)];
  const keyOf = (scope) => owner.user.post('/keys', { scope });
  const revoked = await keyOf('write');
  await owner.user.delete(`/keys/${revoked.key.id}`);
  keys = {
    revoked: revoked.apiKey,
    read: (await keyOf('read')).apiKey,
    agent: (await keyOf('write_with_approval')).apiKey,
  };
  expect(routes.length).toBeGreaterThan(110);
});

const rows = async () =>
  (await dumpDatabase(system.settings.DATABASE_URL))
    .split('\n')
    .filter((row) => !/^(outbox|key_rates)/.test(row));

/** Every row that was there is still there, as it was, and LinkedIn heard nothing from the owner's account. */
async function changesNothing(work) {
  const [before, requests] = [await rows(), await owner.user.requests()];
  await work();
  const after = new Set(await rows());
  expect(before.filter((row) => !after.has(row))).toEqual([]);
  expect(await owner.user.requests()).toEqual(requests);
  return after.size - new Set(before).size;
}

const nameOf = ({ method, path }) => `${method} ${path}`;

async function statusesOf(key, some) {
  const statuses = {};
  for (const route of some)
    statuses[nameOf(route)] = (await attempt(system, key, owner.requestFor(route))).status;
  return statuses;
}
const all = (some, status) => Object.fromEntries(some.map((route) => [nameOf(route), status]));

test('with no key or a revoked one, every route answers 401', async () => {
  const added = await changesNothing(async () => {
    for (const key of [undefined, keys.revoked]) {
      expect(await statusesOf(key, routes)).toEqual(all(routes, 401));
      await expect(mcpClient(system.url, key)).rejects.toThrow(/API key/);
    }
    const admin = routes.filter(({ tags }) => tags[0] === 'Admin');
    expect(await statusesOf(owner.user.key, admin)).toEqual(all(admin, 401));
  });
  expect(added).toBe(0);
});

test('a weaker scope is refused wherever it would change what it may not', async () => {
  const changing = routes.filter(
    ({ method, path, tags }) => method !== 'GET' && !path.endsWith('/preview') && tags[0] !== 'Admin',
  );
  const ownersAlone = changing.filter(
    ({ method, path }) =>
      (method !== 'POST' &&
        !(method === 'PATCH' && /^\/((people|lists|schedules)\/\{id\}|digest)$/.test(path))) ||
      /^\/(approvals|saved-replies|keys|webhooks|session|browsers|imports\/(messages|invitations))|settle|retry|\{person\}\/resume|\}\/leads$/.test(
        path,
      ),
  );
  const added = await changesNothing(async () => {
    expect(await statusesOf(keys.read, changing)).toEqual(all(changing, 403));
    expect(await statusesOf(keys.agent, ownersAlone)).toEqual(all(ownersAlone, 403));
  });
  expect(added).toBe(0);
});

test('a key for stored data gets all of it, and makes LinkedIn no request by any route', async () => {
  const { apiKey } = await owner.user.post('/keys', { scope: 'read_stored' });
  const ofTenants = routes.filter(({ tags }) => tags[0] !== 'Admin');
  const stored = ofTenants.filter(
    ({ method, path, tags }) =>
      (method === 'GET' && !['Reads', 'Keys'].includes(tags[0])) || path.endsWith('/preview'),
  );
  const added = await changesNothing(async () => {
    expect(await statusesOf(apiKey, ofTenants)).toEqual({
      ...all(ofTenants, 403),
      ...(await statusesOf(keys.read, stored)),
    });
  });
  expect(added).toBe(0);
});

test('every reply has a status, a media type and a shape that the OpenAPI document declares', async () => {
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const reading = routes.filter(
    ({ method, tags }) => method === 'GET' && !['Reads', 'Admin'].includes(tags[0]),
  );
  for (const route of reading) {
    const request = owner.requestFor(route);
    for (const format of route.parameters?.find(({ name }) => name === 'format')?.schema.enum ?? [
      undefined,
    ]) {
      const query = { ...request.query, ...(format && { format }) };
      const { status, type, text } = await attempt(system, owner.user.key, { ...request, query });
      const { content } = route.responses[status < 400 ? status : 'default'];
      expect.soft(Object.keys(content), nameOf(route)).toContain(type);
      if (type === 'application/json' && !ajv.validate(content[type].schema, JSON.parse(text)))
        expect.soft(ajv.errorsText(), nameOf(route)).toBe('');
    }
  }
});

test("a key without the owner's account reaches nothing of it, on any route, and all of its own", async () => {
  const second = await system.account({ of: owner.user, userId: 'second' });
  const keyFor = async (accounts) => (await owner.user.post('/keys', { accounts })).apiKey;
  const [outsider, insider] = [await keyFor(['second']), await keyFor([owner.user.userId])];
  const { ids } = owner;
  const { conversation } = await owner.user.get(`/conversations/${ids.conversations}`);
  const ofAccount = [
    owner.user.userId,
    conversation.accountId,
    conversation.threadId,
    ...[
      'campaigns',
      'graphs',
      'actions',
      'conversations',
      'dossiers',
      'dossier-schedules',
      'attachments',
    ].map((name) => ids[name]),
  ];
  const names = (request, some) => some.some((id) => JSON.stringify(request).includes(id));
  const ofTenants = routes.filter(({ tags }) => tags[0] !== 'Admin');
  const changes = (route) => route.method !== 'GET' || route.path.endsWith('/deletion');
  const concernsAll = (route) =>
    ['Keys', 'Webhooks'].includes(route.tags[0]) ||
    (route.tags[0] === 'Privacy' && changes(route)) ||
    /^\w+ \/(writes|operations\/ids)|^DELETE \/(do-not-contact|attachments)/.test(nameOf(route));
  const changesList = (route, request) =>
    changes(route) && /^\/lists\/(?!.*\/preview$)/.test(route.path) && names(request, [ids.lists]);

  let refused = 0;
  await changesNothing(async () => {
    for (const route of ofTenants) {
      const request = owner.requestFor(route);
      const takesAccount = route.parameters?.some(({ name }) => name === 'x-user-id');
      const forms = [
        request,
        JSON.parse(
          JSON.stringify(request).replaceAll(ids.conversations, encodeURIComponent(conversation.threadId)),
        ),
        JSON.parse(JSON.stringify(request).replaceAll(ids.campaigns, ids.campaigns.toUpperCase())),
      ].filter(
        (form, index) =>
          names(request, ofAccount) && (index === 0 || JSON.stringify(form) !== JSON.stringify(request)),
      );
      if (takesAccount) forms.push({ ...request, headers: { 'x-user-id': owner.user.userId } });
      if (request.body?.type === 'outreach')
        forms.push({ ...request, body: { ...request.body, senders: [owner.user.userId] } });
      const isClosed = concernsAll(route) || changesList(route, request);
      for (const form of isClosed ? [request] : forms) {
        const { status, text } = await attempt(system, outsider, form);
        expect.soft(status, `${nameOf(route)}: ${text.slice(0, 200)}`).toBe(isClosed ? 403 : 404);
        refused++;
      }
      if (route.method !== 'GET' || isClosed || route.tags[0] === 'Reads') continue;
      expect
        .soft((await attempt(system, insider, request)).status, nameOf(route))
        .toBe(
          (await attempt(system, owner.user.key, { ...request, headers: { 'x-user-id': owner.user.userId } }))
            .status,
        );
      if (names(request.path, ofAccount)) continue;
      const { text } = await attempt(system, outsider, { ...request, query: {} });
      expect
        .soft(
          ofAccount.filter((id) => text.includes(id)),
          nameOf(route),
        )
        .toEqual([]);
    }
    const all = { decision: 'approve', ids: [ids.approvals.toUpperCase()] };
    expect((await second.withKey(outsider).send('POST', '/approvals', all)).status).toBe(404);
    expect((await second.withKey(outsider).get('/attention')).items).toEqual([]);
  });
  expect(refused).toBeGreaterThan(130);
  await owner.user.delete('/accounts/second');
});

test("another tenant reaches nothing by the owner's ids, on any route", async () => {
  const other = await system.account();
  const usesOwnIds = routes
    .filter((route) => route.tags[0] !== 'Admin')
    .flatMap((route) => {
      const request = owner.requestFor(route);
      const takesAccount =
        route.parameters?.some(({ name }) => name === 'x-user-id') &&
        !['/session', '/browsers'].includes(route.path);
      return [request, ...(takesAccount ? [{ ...request, headers: { 'x-user-id': owner.user.userId } }] : [])]
        .filter(
          (one) =>
            (one.method === 'GET' && !route.parameters?.some(({ name }) => name === 'x-user-id')) ||
            owner.ownIds.some((id) => JSON.stringify(one).includes(id)),
        )
        .map((one) => [nameOf(route), one]);
    });
  expect(usesOwnIds.length).toBeGreaterThan(90);
  await changesNothing(async () => {
    for (const [name, request] of usesOwnIds) {
      const { status, text } = await attempt(system, other.key, request);
      const isAddressed = owner.ownIds.some((id) => request.path.includes(id)) || request.headers;
      expect.soft(isAddressed ? [404] : [200, 404], `${name}: ${text.slice(0, 200)}`).toContain(status);
      // An id that the caller gave may come back with the words that it is unknown.
      const told = text.replace(/\{"id":"[^"]+","reason":"There is no such [^"]+"\}/g, '');
      if (status === 200)
        expect
          .soft(
            [MARK, ...owner.ownIds].filter((secret) => told.includes(secret)),
            name,
          )
          .toEqual([]);
    }
  });
});

test("no MCP tool serves another tenant's ids, and none changes anything for a read key", async () => {
  const [stranger, reader] = [
    await mcpClient(system.url, (await system.account()).key),
    await mcpClient(system.url, keys.read),
  ];
  const { ids, user } = owner;
  await changesNothing(async () => {
    for (const { name, inputSchema, annotations } of (await reader.listTools()).tools) {
      const values = {
        id:
          {
            get_dossier: ids.dossiers,
            read_conversation: ids.conversations,
            snooze_conversation: ids.conversations,
            get_crawl_results: ids.graphs,
            read_profile: ids.profile,
            read_posts: ids.profile,
            get_list_leads: ids.lists,
            preview_enrichment: ids.lists,
            tag_person: ids.people,
            get_person_leads: ids.people,
            stop_person: ids.people,
            edit_schedule: ids.schedules,
            control_schedule: ids.schedules,
          }[name] ?? ids.campaigns,
        ...{
          jobId: ids.jobs,
          listId: ids.lists,
          conversationId: ids.conversations,
          userId: user.userId,
          command:
            {
              edit_campaign: 'save',
              control_lead: 'stop',
              control_schedule: 'pause',
              collect_leads: 'employees',
            }[name] ?? 'cancel',
          people: [ids.profile],
          note: 'Note',
          name: 'Name',
          idempotencyKey: 'key',
        },
        ...{
          message: 'Text',
          snoozedUntil: '1d',
          company: ids.company,
          steps: [{ type: 'visit' }],
          seeds: [ids.profile],
          keywords: 'nobody',
          leads: [{ profileUrl: `linkedin.com/in/${ids.profile}` }],
        },
        ...(['control_lead', 'answer_question'].includes(name) && { person: ids.people }),
        ...(['send_invitation', 'send_inmail'].includes(name) && { profileUrl: ids.profile }),
      };
      const given = Object.fromEntries(
        Object.entries(values).filter(([field]) => field in inputSchema.properties),
      );
      if (name.endsWith('_schedule'))
        for (const field of ['company', 'seeds', 'keywords']) delete given[field];
      if (name === 'create_schedule') Object.assign(given, { type: 'invitations', every: '1w' });
      // A list that only narrows the result is no object of the call.
      if (name === 'list_schedules') delete given.listId;
      const result = await stranger.use(name, given);
      if (owner.ownIds.some((id) => JSON.stringify(given).includes(id)))
        expect.soft(result.code, name).toBe('not_found');
      else expect.soft(JSON.stringify(result), name).not.toContain(MARK);
      if (!annotations.readOnlyHint)
        expect.soft((await reader.use(name, given)).code, name).toBe('forbidden');
    }
  });
});
