/** Gives a number in [0, 1). */
export type Random = () => number;

/** The same seed gives the same draws, so a retried step waits as long as its first attempt meant to. */
export function seededRandom(seed: string): Random {
  let state = 0x811c9dc5;
  for (let index = 0; index < seed.length; index++) {
    state = Math.imul(state ^ seed.charCodeAt(index), 0x01000193);
  }
  return (): number => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

export function between(min: number, max: number, random: Random): number {
  return min + (max - min) * random();
}

export function pickWeighted<T extends { weight: number }>(choices: readonly T[], random: Random): T {
  let left = random() * choices.reduce((sum, choice) => sum + choice.weight, 0);
  const picked = choices.find((choice) => {
    left -= choice.weight;
    return left < 0;
  });
  if (!picked) throw new RangeError('No choice has any weight.');
  return picked;
}
