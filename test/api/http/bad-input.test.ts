import { expect, test } from 'vitest';
import { attempt, documentedRoutes, furnish } from '../../support/furnished.js';
import { mcpClient } from '../../support/mcp.js';
import { ADMIN_SECRET, sharedSystem } from '../../support/system.js';

const system = sharedSystem({ environment: { ANDANTE_REQUESTS_PER_MINUTE: '1000000' } });

const TEXTS = [
  'a\u0000b',
  '\ud800',
  '',
  '1e400',
  '9007199254740993',
  '-1',
  '99999999999999999-1',
  '__proto__',
  "%_\\'",
  'x'.repeat(3000),
];
const VALUES = [
  '"a\\u0000b"',
  '"\\ud800"',
  '1e400',
  '1e18',
  '-1',
  '0.5',
  'null',
  '""',
  '"__proto__"',
  '[null]',
  '{"__proto__":{"a":1}}',
  `"${'x'.repeat(30_000)}"`,
];
const BODIES = [
  `${'['.repeat(100_000)}${']'.repeat(100_000)}`,
  `${'{"a":'.repeat(5000)}1${'}'.repeat(5000)}`,
  'null',
  '{"a":',
  'URL\n"linkedin.com/in/a\u0000b',
  new Uint8Array([0x50, 0x4b, 3, 4, 0xff, 0xfe, 0, 0xd8]),
];

/** The path to each field that a schema names, down to the third level. */
function fieldsOf(schema, depth = 0) {
  if (!schema || depth === 3) return [];
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
    [name],
    ...fieldsOf(field, depth + 1).map((path) => [name, ...path]),
  ]);
  return [...own, ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((option) => fieldsOf(option, depth))];
}

function withField(body, [name, ...rest], text) {
  const placed = (value, [first, ...deeper]) => ({
    ...value,
    [first]: deeper.length > 0 ? placed(value?.[first], deeper) : '<here>',
  });
  return JSON.stringify(placed(body, [name, ...rest])).replace('"<here>"', () => text);
}

function* spoiled(route, request) {
  for (const { name, in: place } of route.parameters ?? []) {
    for (const text of TEXTS) {
      const encoded = text === '\ud800' ? '%ED%A0%80' : encodeURIComponent(text);
      if (place === 'query') yield { ...request, query: { ...request.query, [name]: text } };
      if (place === 'header')
        yield { ...request, headers: { [name]: encoded }, body: request.body && 'null' };
      const at = route.path.split('/').indexOf(`{${name}}`);
      if (place === 'path') yield { ...request, path: request.path.split('/').with(at, encoded).join('/') };
    }
  }
  if (route.method !== 'GET') for (const body of BODIES) yield { ...request, body };
  for (const path of fieldsOf(route.requestBody?.content['application/json']?.schema))
    for (const value of VALUES) yield { ...request, body: withField(request.body, path, value) };
}

test('no bad input to any route or tool gives a 500 or a garbled error', async () => {
  const { user, ids, requestFor } = await furnish(system, 'mark');
  // The admin routes get a tenant of their own, since one of these texts can rename it and then confirm its deletion.
  ids.tenants = (await (await system.tenant()).get('/tenant')).tenant.id;
  const routes = await documentedRoutes(system);
  // Signed out, so that the calls which happen to be valid start no work.
  await user.signOut();
  await user.send('GET', '/profile/me');
  const faults = new Set();
  let count = 0;
  for (const route of routes.toSorted(
    (first, second) => (first.method === 'DELETE') - (second.method === 'DELETE'),
  )) {
    const key = route.tags[0] === 'Admin' ? ADMIN_SECRET : user.key;
    const request =
      route.path === '/session'
        ? { ...requestFor(route), body: route.requestBody && { cookies: 'a=b' } }
        : requestFor(route);
    // Not all at once: on a busy machine, hundreds would queue for Postgres until the API took it to be down.
    const requests = spoiled(route, request);
    await Promise.all(
      Array.from({ length: 20 }, async () => {
        for (const one of requests) {
          count++;
          const { status, text } = await attempt(system, key, one);
          // No input here is a secret, so nothing may be starred out.
          if (status >= 500 || text.includes('[REDACTED]'))
            faults.add(
              `${status} for ${route.method} ${one.path.slice(0, 90)} ${JSON.stringify([one.query, one.headers, one.body]).slice(0, 250)}`,
            );
        }
      }),
    );
  }
  const agent = await mcpClient(system.url, user.key);
  for (const { name, inputSchema } of (await agent.listTools()).tools) {
    for (const value of [...TEXTS, 1e18, null, [[]], { toString: 1 }]) {
      const given = Object.fromEntries(Object.keys(inputSchema.properties).map((field) => [field, value]));
      const { code } = await agent.use(name, given).catch((error) => error);
      if (['internal', 'unavailable', -32_603, 500].includes(code))
        faults.add(`${code} for ${name} with ${JSON.stringify(value).slice(0, 40)}`);
    }
  }
  expect([...faults]).toEqual([]);
  expect(count).toBeGreaterThan(4000);
  expect((await user.send('POST', '/send', { message: 'x'.repeat(5 * 1024 * 1024) })).status).toBe(413);
}, 450_000);
