import { MOVES } from '../moves/index.js';
import { PEOPLE } from '../world/cast.js';
import type { Outcome } from './play.js';
import type { Move, Story } from './story.js';
import type { Theatre } from './theatre.js';

// fast-check shrinks by one try after another, and a try takes half a minute here. This tries many cuts at once.

/** Names what a cut takes out: `3` is a move, `3.agent` one of its options, and `3.rows.1` one of its rows. */
type Cut = string[];

const rowsOf = ({ rows }: Move): unknown[] => (Array.isArray(rows) ? rows : []);

function without(story: Story, cut: Cut): Story {
  const moves = story.moves.flatMap((move, index) => {
    const kept = Object.fromEntries(
      Object.entries(move).filter(([key]) => !cut.includes(`${index}.${key}`)),
    ) as Move;
    const rows = rowsOf(move).filter((_, row) => !cut.includes(`${index}.rows.${row}`));
    if (rows.length > 0) kept.rows = rows;
    return cut.includes(`${index}`) ? [] : kept;
  });
  return { ...story, moves };
}

/** The boldest first. */
function cutsOf({ moves }: Story, { afterMoves, person }: Outcome['findings'][number]): Cut[] {
  const where = (test: (move: Move, index: number) => boolean): Cut =>
    moves.flatMap((move, index) => (test(move, index) ? `${index}` : []));
  const isAboutOthers = (value: unknown): boolean => {
    const named = PEOPLE.filter((one) => JSON.stringify(value).includes(`"${one}"`));
    return person !== undefined && named.length > 0 && !named.includes(person);
  };
  const rowsWhere = (test: (row: unknown) => boolean): Cut =>
    moves.flatMap((move, index) =>
      rowsOf(move).flatMap((row, place) => (test(row) ? `${index}.rows.${place}` : [])),
    );
  const options = moves.map((move, index) =>
    ['agent', ...Object.keys(MOVES[move.move].options ?? {})].flatMap((key) =>
      key in move ? `${index}.${key}` : [],
    ),
  );
  const later = where((_, index) => index >= afterMoves);
  const others = [...where(isAboutOthers), ...rowsWhere(isAboutOthers)];
  const runsOf = (length: number): Cut[] =>
    Array.from({ length: Math.ceil(moves.length / length) }, (_, run) =>
      where(({ move }, index) => Math.floor(index / length) === run && (length === 1 || move !== 'connect')),
    ).reverse();
  return [
    [...later, ...others],
    later,
    others,
    ...runsOf(8),
    ...runsOf(3),
    ...runsOf(1),
    options.flat(),
    ...options,
  ];
}

/** Gives the shortest outcome with this kind of finding that it comes to in the time. */
export async function shrink(
  theatre: Theatre,
  failed: Outcome,
  kind: string,
  { atOnce, seconds }: { atOnce: number; seconds: number },
): Promise<Outcome> {
  const findingIn = ({ findings }: Outcome): Outcome['findings'][number] | undefined =>
    findings.find((finding) => finding.kind === kind);
  const story = { ...failed.story, kind };
  const finding = findingIn(failed);
  const queue = finding ? cutsOf(story, finding) : [];
  const sizeOf = (cut: Cut): number => JSON.stringify(without(story, cut)).length;
  let best = { outcome: { ...failed, story } as Outcome, cut: [] as Cut };
  for (const giveUpAt = Date.now() + seconds * 1000; queue.length > 0 && Date.now() < giveUpAt; ) {
    const cuts: Cut[] = [];
    while (cuts.length < atOnce && queue.length > 0) {
      const cut = [...best.cut, ...(queue.shift() ?? [])];
      if (sizeOf(cut) < sizeOf(best.cut)) cuts.push(cut);
    }
    const outcomes = await theatre.playAll(cuts.map((cut) => without(story, cut)));
    const [shortest, ...rest] = outcomes
      .map((outcome, index) => ({ outcome, cut: cuts[index] ?? [] }))
      .filter(({ outcome }) => findingIn(outcome))
      .sort((first, second) => sizeOf(first.cut) - sizeOf(second.cut));
    best = shortest ?? best;
    // Cuts that each keep the finding mostly do so together. If not, the single moves come later anyway.
    if (rest.length > 0)
      queue.unshift(
        rest.flatMap(({ cut }) => cut),
        ...(rest.length > 1 ? [rest[0]?.cut ?? []] : []),
      );
  }
  return best.outcome;
}
