import { expect, test } from 'vitest';
import { ROUTES } from '../../api/routes.js';
import { EXEMPT } from './moves/exempt.js';
import { PLAYED_ROUTES } from './moves/index.js';

const changing = Object.values(ROUTES)
  .flat()
  .filter(({ method }) => method !== 'GET')
  .map(({ method, path }) => `${method} ${path}`);
const played: string[] = PLAYED_ROUTES;
const exempt: string[] = Object.values(EXEMPT).flat();

test('every route that changes anything is a move of `npm run life`, or is exempt with a reason', () => {
  const neither = changing.filter((route) => !played.includes(route) && !exempt.includes(route));
  expect(neither, 'Add a move in test/life/moves/, as test/life/README.md shows').toEqual([]);
});

test('no exemption is for a route that is gone or has a move', () => {
  expect(exempt.filter((route) => !changing.includes(route) || played.includes(route))).toEqual([]);
});
