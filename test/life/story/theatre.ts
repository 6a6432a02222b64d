import { Lane, type RestoreOptions } from '../stack/lane.js';
import { Meeting } from '../stack/meeting.js';
import type { Stack } from '../stack/stack.js';
import { type Outcome, play } from './play.js';
import { restoreIn, type Story } from './story.js';

/** Plays stories side by side. A restore undoes a whole database, so stories that have one get a lane of their own. */
export class Theatre {
  #shared: Promise<Lane> | undefined;

  constructor(private readonly stack: Stack) {}

  /** The outcomes are in the order of the stories. */
  async playAll(stories: readonly Story[]): Promise<Outcome[]> {
    const wayOf = (story: Story): string | undefined => JSON.stringify(restoreIn(story));
    const troupes = [...new Set(stories.map(wayOf))].map((way) =>
      stories.filter((story) => wayOf(story) === way),
    );
    const outcomes = await Promise.all(
      troupes.map((troupe) => {
        const restore = troupe[0] && restoreIn(troupe[0]);
        return restore ? this.#playRestoring(troupe, restore) : this.#playShared(troupe);
      }),
    );
    return outcomes
      .flat()
      .sort((first, second) => stories.indexOf(first.story) - stories.indexOf(second.story));
  }

  async close(): Promise<void> {
    await (await this.#shared)?.stop();
  }

  async #playShared(troupe: Story[]): Promise<Outcome[]> {
    this.#shared ??= Lane.start(this.stack);
    const lane = await this.#shared;
    return Promise.all(troupe.map((story) => play(story, lane)));
  }

  async #playRestoring(troupe: Story[], options: RestoreOptions): Promise<Outcome[]> {
    const lane = await Lane.start(this.stack);
    const meetings = {
      backUp: new Meeting(troupe.length, () => lane.backUp()),
      restore: new Meeting(troupe.length, () => lane.restore(options)),
    };
    return Promise.all(troupe.map((story) => play(story, lane, meetings))).finally(() => lane.stop());
  }
}
