import type { RestoreOptions } from '../stack/lane.js';
import { msToFullHour } from '../world/zones.js';
import { inventMidnightStory, inventRestoreStory, inventStory, type THEME_NAMES } from './invent.js';
import type { Outcome } from './play.js';
import type { Story } from './story.js';
import type { Theatre } from './theatre.js';

export interface Season {
  seed: number;
  atOnce: number;
  chapters: number;
  /** It ends with whichever of these comes first. */
  stories: number;
  minutes: number;
  themes?: ((typeof THEME_NAMES)[number] | 'restore')[];
}

const RESTORE_WAYS: RestoreOptions[] = [{}, { keepTemporal: true }];
/** Of the stories that play at once, and of all. */
const SHARE_THAT_RESTORES = 0.25;
/** Stories that begin this long before a full hour are about time zones. */
export const EVE_MS = 60_000;

/** Invents and plays stories until the season is over, or `take` says that it has seen enough. */
export async function playSeason(
  theatre: Theatre,
  season: Season,
  take: (outcome: Outcome) => boolean,
): Promise<void> {
  const { seed, atOnce, chapters } = season;
  const themes = season.themes?.filter((theme) => theme !== 'restore');
  const mayRestore = season.themes?.includes('restore') ?? true;
  const share = themes?.length === 0 ? 1 : mayRestore ? SHARE_THAT_RESTORES : 0;
  const troupeSize = Math.floor(atOnce * share);
  const restoring = troupeSize > 0 ? Math.floor(season.stories * share) : 0;
  const usual = restoring === Infinity ? Infinity : season.stories - restoring;
  let endsAt = Date.now() + season.minutes * 60_000;

  async function keepPlaying(next: () => Story[]): Promise<void> {
    while (Date.now() < endsAt) {
      const stories = next();
      if (stories.length === 0) return;
      for (const outcome of await theatre.playAll(stories)) if (!take(outcome)) endsAt = 0;
    }
  }

  let [begun, rounds] = [0, 0];
  const nextStory = (): Story[] => {
    if (begun >= usual) return [];
    // A run of a set number of stories does not go by the clock, so that it is always the same.
    const isEve = season.stories === Infinity && msToFullHour() < EVE_MS;
    return [isEve ? inventMidnightStory(seed, begun++) : inventStory(seed, begun++, chapters, themes)];
  };
  const nextTroupe = (): Story[] => {
    const [first, way] = [rounds * troupeSize, RESTORE_WAYS[(seed + rounds++) % RESTORE_WAYS.length] ?? {}];
    const length = Math.max(0, Math.min(troupeSize, restoring - first));
    return Array.from({ length }, (_, place) => inventRestoreStory(seed, first + place, way));
  };
  await Promise.all([
    keepPlaying(nextTroupe),
    ...Array.from({ length: atOnce - troupeSize }, () => keepPlaying(nextStory)),
  ]);
}
