import { inBaseline, type Measured } from './builds.js';
import type { Result } from './figures.js';

/** Describes a figure beside the baseline's. Without a baseline, the figure is only stated. */
export function ratioResult<Figure>(
  what: string,
  { own, baseline }: Measured<Figure>,
  { atMost, value, text }: { atMost: number; value(figure: Figure): number; text(figure: Figure): string },
): Result {
  if (baseline === undefined) return { what, figure: text(own) };
  const ratio = value(own) / value(baseline);
  return {
    what,
    figure: `${text(own)}: ${ratio.toFixed(2)}x`,
    baseline: inBaseline(text(baseline)),
    target: `at most ${atMost}x`,
    holds: ratio <= atMost,
  };
}
