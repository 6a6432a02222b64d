import { createHash } from 'node:crypto';

/** Repeatable chance: the same name always rolls the same way. */
export class Dice {
  #state: number;

  constructor(...name: (string | number)[]) {
    this.#state = createHash('md5').update(name.join(' ')).digest().readUInt32LE();
  }

  below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  shuffle<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, place: this.below(2 ** 30) }))
      .sort((first, second) => first.place - second.place)
      .map(({ item }) => item);
  }
}
