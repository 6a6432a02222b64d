import { z } from 'zod';
import { ConfigError } from '../platform/config.js';

const decorations = (name: string, ...versions: number[]): string[] =>
  versions.map((version) => `com.linkedin.voyager.dash.deco.${name}-${version}`);
const queries = (name: string, ...hashes: string[]): string[] => hashes.map((hash) => `${name}.${hash}`);

/** Every id that LinkedIn may retire, each list in the order in which it is tried. */
const DEFAULT_IDS = {
  profileFull: decorations('identity.profile.FullProfileWithEntities', 91, 109),
  profileBasic: decorations('identity.profile.FullProfile', 76),
  profileDegree: [
    ...decorations('identity.profile.WebTopCardCore', 19),
    ...decorations('identity.profile.TopCardSupplementary', 120),
  ],
  profileFollowers: decorations('identity.profile.TopCardComplete', 138),
  profileComponents: queries(
    'voyagerIdentityDashProfileComponents',
    '86824295e1093fb0f5acdd8d57213aaa',
    'c5d4db426a0f8247b8ab7bc1d660775a',
  ),
  contactInfo: queries('voyagerIdentityDashProfiles', 'c7452e58fa37646d09dae4920fc5b4b9'),
  alsoViewed: queries(
    'voyagerIdentityDashProfileComponents',
    '7f5e16224b53da3d4b722ed8f8f5fbf8',
    '0aa4fe1d7819f1b21efc5be88cc3735d',
  ),
  peopleSearch: queries(
    'voyagerSearchDashClusters',
    'b0928897b71bd00a5a7291755dcd64f0',
    '9a78a658089851e133c5b7bb2b4baee5',
  ),
  places: queries('voyagerSearchDashReusableTypeahead', '57a4fa1dd92d3266ed968fdbab2d7bf5'),
  connections: decorations('web.mynetwork.ConnectionListWithProfile', 16),
};

export type Ids = typeof DEFAULT_IDS;

const NAMES = Object.keys(DEFAULT_IDS) as (keyof Ids)[];
const overridesSchema = z.partialRecord(z.enum(NAMES), z.array(z.string().regex(/^[\w.-]{1,200}$/)).max(10));

/** The table with an operator's overrides, which are JSON such as `{"peopleSearch": ["name.hash"]}`. */
export function loadIds(overrides = '{}'): Ids {
  try {
    return { ...DEFAULT_IDS, ...overridesSchema.parse(JSON.parse(overrides)) };
  } catch {
    throw new ConfigError(
      `ANDANTE_LINKEDIN_IDS must be a JSON object of lists of ids, under any of these names: ${NAMES.join(', ')}.`,
    );
  }
}
