import fc from 'fast-check';
import type { Route } from '../world/api.js';
import { type Account, type Member, PEOPLE, type Person, type PersonForm } from '../world/cast.js';
import type { Life } from '../world/life.js';

export type Arbitraries<Values> = { [Name in keyof Values]: fc.Arbitrary<Values[Name]> };

export interface MoveKind<Args = Record<string, unknown>, Options = Record<string, unknown>> {
  /** The routes that it changes something through. */
  routes?: Route[];
  /** How often it is drawn, against the other moves. */
  weight: number;
  args?: Arbitraries<Args>;
  /** Each is mostly left out, and shrinking tries to do without it. */
  options?: Arbitraries<Options>;
  play(life: Life, values: Args & Partial<Options>): Promise<unknown>;
}

export function move<Args = object, Options = object>(kind: MoveKind<Args, Options>): MoveKind {
  return kind as unknown as MoveKind;
}

/** One of these. Name a value several times to draw it more often. */
export function oneOf<const Value>(...values: Value[]): fc.Arbitrary<Value> {
  return fc.constantFrom<Value[]>(...values);
}

export function keyOf<Table extends object>(table: Table): fc.Arbitrary<keyof Table> {
  return oneOf(...(Object.keys(table) as (keyof Table)[]));
}

export const yes = fc.constant(true);

/** Mostly the same few, so that moves meet in one person. */
export const person: fc.Arbitrary<Person> = fc.oneof(
  { weight: 11, arbitrary: oneOf('Pia') },
  { weight: 4, arbitrary: oneOf('Quinn') },
  { weight: 2, arbitrary: oneOf('Rosa') },
  { weight: 3, arbitrary: oneOf(...PEOPLE) },
);
export const form = oneOf<PersonForm>(
  'url',
  'url',
  'url',
  'untidyUrl',
  'memberId',
  'memberId',
  'urn',
  'salesNav',
);
export const account = oneOf<Account>('ann', 'ann', 'ann', 'ann', 'ann', 'bob', 'bob', 'twin');
export const member = oneOf<Member>('ann', 'ann', 'bob');

/** Picks something that an earlier move made, and still picks something when that move is shrunk away. */
export const back = oneOf(1, 1, 2, 3);
export function latest<Item>(items: readonly Item[], skipped = 0): Item | undefined {
  return items.at(-1 - (skipped % Math.max(1, items.length)));
}
