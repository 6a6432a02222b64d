import { type Sighting, sightingIn } from '../../core/operations/sightings.js';
import { isStranger, ORIGIN, readState } from './state.js';

/** Reports the query id, and nothing else, of each read that LinkedIn's pages make, if the owner has turned that on. */
export function watchIds(report: (sighting: Sighting) => void): void {
  // The permission is not an optional one, since Chrome gives no events for one that was granted after the start.
  chrome.webRequest.onCompleted.addListener(
    async ({ method, url, initiator, statusCode }) => {
      const sighting = initiator === ORIGIN && statusCode === 200 && sightingIn(method, url);
      if (!sighting) return;
      const state = await readState();
      if (state.reportsIds && !isStranger(state)) report(sighting);
    },
    { urls: [`${ORIGIN}/*`], types: ['xmlhttprequest'] },
  );
}
