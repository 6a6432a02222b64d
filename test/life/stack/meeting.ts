/** Something that happens once to a whole lane, when each of its stories has come to it or has ended. */
export class Meeting<Result> {
  readonly #arrived = new Set<object>();
  readonly #result: Promise<Result>;
  #begin = (): void => {};

  constructor(
    private readonly expected: number,
    happen: () => Promise<Result>,
  ) {
    this.#result = new Promise<void>((resolve) => {
      this.#begin = resolve;
    }).then(happen);
  }

  attend(story: object): Promise<Result> {
    if (this.#arrived.add(story).size === this.expected) this.#begin();
    return this.#result;
  }
}

/** Each gives the time at which it happened. */
export interface Meetings {
  backUp: Meeting<number>;
  restore: Meeting<number>;
}
