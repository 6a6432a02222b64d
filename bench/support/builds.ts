import { buildRelease, RELEASES } from '../../scripts/upgrade/release.js';
import type { Options } from '../options.js';
import { ROOT } from './checkout.js';
import { required } from './values.js';

/** A built checkout. */
export interface Build {
  name: string;
  root: string;
}

const BASELINE = '0.2.0';

export const THIS_BUILD: Build = { name: 'this checkout', root: ROOT };

/** Returns this checkout, and then the release that the targets compare it with unless `--alone` was given. */
export function buildsToCompare({ alone }: Pick<Options, 'alone'>): Build[] {
  if (alone) return [THIS_BUILD];
  return [THIS_BUILD, { name: BASELINE, root: buildRelease(required(RELEASES[BASELINE], 'baseline')) }];
}

export interface Measured<Figure> {
  own: Figure;
  baseline: Figure | undefined;
}

/** Measures one build after the other. */
export async function measureEach<Figure>(
  options: Options,
  measure: (build: Build) => Promise<Figure>,
): Promise<Measured<Figure>> {
  const figures: Figure[] = [];
  for (const build of buildsToCompare(options)) figures.push(await measure(build));
  return { own: required(figures[0], 'figure'), baseline: figures[1] };
}

export const inBaseline = (text: string): string => `${BASELINE}: ${text}`;
