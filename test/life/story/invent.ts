import fc from 'fast-check';
import { MOVE_NAMES, MOVES, type MoveName } from '../moves/index.js';
import { oneOf, yes } from '../moves/move.js';
import type { RestoreOptions } from '../stack/lane.js';
import { PEOPLE, type Person } from '../world/cast.js';
import type { Move, Story } from './story.js';
import { MIDNIGHT, RESTORES, THEMES, type Theme } from './themes.js';

const PERCENT = { option: 15, agent: 6, hurry: 15, themed: 85 };
const USUAL_BEFOREHAND: MoveName[] = ['befriend', 'befriend', 'changeJob', 'inviteByHand', 'wroteLongAgo'];
const NOTHING = fc.constant(undefined);

function chance<Value>(
  percent: number,
  drawn: fc.Arbitrary<Value>,
  otherwise: fc.Arbitrary<Value>,
): fc.Arbitrary<Value> {
  return fc.oneof({ weight: percent, arbitrary: drawn }, { weight: 100 - percent, arbitrary: otherwise });
}

function moveOf(name: MoveName, theme: Theme, fixed: object = {}): fc.Arbitrary<Move> {
  const { args, options = {}, routes } = MOVES[name];
  const values: Record<string, fc.Arbitrary<unknown>> = { ...args };
  for (const [key, option] of Object.entries(options)) values[key] = chance(PERCENT.option, option, NOTHING);
  if (routes) values.agent = chance<unknown>(PERCENT.agent, yes, NOTHING);
  values.hurry = chance<unknown>(PERCENT.hurry, yes, NOTHING);
  for (const [key, themed] of Object.entries(theme.mostly?.[name] ?? {}))
    values[key] = chance(PERCENT.themed, themed, values[key] ?? NOTHING);
  return fc.record(values).map((drawn) => ({ move: name, ...drawn, ...fixed }));
}

function movesOf(theme: Theme, minLength: number, maxLength: number): fc.Arbitrary<Move[]> {
  // A theme's own moves make up about two thirds of a story.
  const weighted = MOVE_NAMES.map((name) => ({
    weight: MOVES[name].weight + 3 * (theme.often[name] ?? 0),
    arbitrary: moveOf(name, theme),
  }));
  return fc.array(fc.oneof(...weighted), { minLength, maxLength, size: 'max' });
}

const inOrder = (...parts: fc.Arbitrary<Move | Move[]>[]): fc.Arbitrary<Move[]> =>
  fc.tuple(...parts).map((drawn) => drawn.flat());

function opening(theme: Theme): fc.Arbitrary<Move[]> {
  const names = oneOf(...USUAL_BEFOREHAND, ...(theme.beforehand ?? []), ...(theme.beforehand ?? []));
  const beforehand = fc
    .tuple(
      names.chain((name) => moveOf(name, theme, { hurry: true })),
      oneOf(0, 0, 1, 1, 2),
    )
    .map(([move, chapter]) => recast([move], chapter));
  const connect = (account: string): fc.Arbitrary<Move> =>
    moveOf('connect', theme, { account, agent: undefined });
  return inOrder(
    fc.array(beforehand, { minLength: 2, maxLength: 8 }).map((moves) => moves.flat()),
    connect('ann'),
    chance<Move | Move[]>(75, connect('bob'), fc.constant([])),
  );
}

/** Each chapter turns to other people, since those of the last have mostly said no by then. */
function recast(moves: Move[], chapter: number): Move[] {
  const by = 3 * chapter;
  const renamed = (_key: string, value: unknown): unknown =>
    PEOPLE.includes(value as Person) ? PEOPLE[(PEOPLE.indexOf(value as Person) + by) % PEOPLE.length] : value;
  return JSON.parse(JSON.stringify(moves), renamed);
}

function chapter(theme: Theme, number: number): fc.Arbitrary<Move[]> {
  const moves = inOrder(movesOf(theme, 0, 5), moveOf('startCampaign', theme), movesOf(theme, 5, 11));
  return moves.map((drawn) => recast(drawn, number));
}

function draw(name: string, seed: number, number: number, moves: fc.Arbitrary<Move[]>): Story {
  const [drawn = []] = fc.sample(moves, { seed: seed * 100_003 + number, numRuns: 1, unbiased: true });
  return { name: `${seed}/${number} ${name}`, moves: recast(drawn, 0) };
}

export const THEME_NAMES = Object.keys(THEMES) as (keyof typeof THEMES)[];

/** The same seed and number always give the same story. */
export function inventStory(seed: number, number: number, chapters: number, themes = THEME_NAMES): Story {
  const name = themes[(seed + number) % themes.length] ?? 'anything';
  const body = Array.from({ length: chapters }, (_, index) => chapter(THEMES[name], index));
  return draw(name, seed, number, inOrder(opening(THEMES[name]), ...body));
}

export function inventRestoreStory(seed: number, number: number, { keepTemporal }: RestoreOptions): Story {
  const moves = inOrder(
    opening(RESTORES),
    moveOf('startCampaign', RESTORES),
    movesOf(RESTORES, 1, 5),
    fc.constant<Move>({ move: 'backUp' }),
    movesOf(RESTORES, 4, 8),
    fc.constant<Move>({ move: 'restore', keepTemporal: keepTemporal || undefined }),
    movesOf(RESTORES, 1, 4),
    chance<Move | Move[]>(90, moveOf('releaseWrites', RESTORES), fc.constant([])),
    movesOf(RESTORES, 2, 6),
  );
  return draw('restore', seed, 50_000 + number, moves);
}

export function inventMidnightStory(seed: number, number: number): Story {
  return draw(
    'midnight',
    seed,
    number,
    inOrder(opening(MIDNIGHT), moveOf('startCampaign', MIDNIGHT), movesOf(MIDNIGHT, 4, 8)),
  );
}
