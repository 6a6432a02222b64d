import { expect, test } from 'vitest';
import { isInPlace, learnPlaces } from '../../../core/crawl/place.js';

test.each([
  ['Porto', ['Porto, Porto, Portugal'], 'Matosinhos, Porto, Portugal', true],
  ['porto', ['Porto, Portugal'], 'Porto Metropolitan Area', true],
  ['Porto', ['Porto, Portugal'], 'Porto Alegre, Rio Grande do Sul, Brazil', false],
  ['Porto', ['Porto, Portugal', 'Portugal'], 'Lisbon, Portugal', false],
  ['Portland', ['Portland, Oregon, United States'], 'Portland, Maine, United States', false],
  ['Germany', ['Berlin, Germany'], 'Munich, Bavaria, Germany', true],
  ['München', ['Munich, Bavaria, Germany'], 'Munich, Bavaria, Germany', true],
  ['Lyon, France', [], 'Lyon, France', true],
  [undefined, ['Kraków'], 'Krakow', true],
  ['Porto', ['Porto', null], null, false],
])('a search in %s with hits in %j takes %s: %s', (searched, hits, location, expected) => {
  expect(isInPlace(learnPlaces([], searched ? [searched] : [], hits), location)).toBe(expected);
});
