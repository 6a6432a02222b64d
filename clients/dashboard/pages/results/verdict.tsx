import type { ReactNode } from 'react';
import type { Comparison } from '../../../../core/reports/variants.js';

const MEASURES = { accepted: 'acceptances', replied: 'replies' };

/** Whether a step's variants differ by more than chance. */
export function Verdict({ comparison, step }: { comparison: Comparison; step: string }): ReactNode {
  const { leader, measure, significant } = comparison;
  if (significant)
    return (
      <p className="notice good">
        <b>
          Step {step}: {leader} gets more {MEASURES[measure]}.
        </b>
        The difference is statistically significant.
      </p>
    );
  return (
    <p className="soft">
      Step {step}: too early to tell.{' '}
      {leader
        ? `${leader} is ahead in ${MEASURES[measure]}, but that could be chance.`
        : `The variants are tied in ${MEASURES[measure]}.`}
    </p>
  );
}
