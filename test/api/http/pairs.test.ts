import { expect, test } from 'vitest';
import { attempt, documentedRoutes, furnish } from '../../support/furnished.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('no changing call answers 500 beside its twin, or beside its neighbour in the API', async () => {
  const [owner, routes] = [await furnish(system, 'pairs'), await documentedRoutes(system)];
  // A paused account answers at once, and what it is asked stays open for the later calls to meet.
  await owner.user.patch(`/accounts/${owner.user.userId}`, { paused: true });
  const ends = ({ method, path }) => Number(/\/(cancel|stop)$/.test(path)) + 2 * Number(method === 'DELETE');
  const changing = routes
    .filter(({ method, tags }) => method !== 'GET' && tags[0] !== 'Admin')
    .sort((first, second) => ends(first) - ends(second) || first.path.localeCompare(second.path, 'en') * -1);
  const failures = [];
  async function call(route) {
    const { status, text } = await attempt(system, owner.user.key, owner.requestFor(route));
    if (status >= 500) failures.push(`${route.method} ${route.path}: ${text}`);
  }
  for (const [index, route] of changing.entries())
    if (index % 2 === 0)
      await Promise.all(
        [route, ...changing.slice(index + 1, index + 2)].flatMap((one) => [call(one), call(one)]),
      );
  expect(changing.length).toBeGreaterThan(70);
  expect(failures).toEqual([]);
});
