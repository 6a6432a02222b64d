import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { useApi } from '../../api.js';
import { count } from '../../format.js';
import { Lines } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { inWords, type Outreach } from './outreach-settings.js';
import { STEP_NAMES } from './sequence-editor.js';

type Counted = Reply<'GET /campaigns/:id/funnel'>['funnel']['byStep'][number];

/** Where a step stands today, such as "2, then 1". */
export function positionOf(byStep: readonly Counted[], id: string): string {
  const position = byStep.find(({ stepId }) => stepId === id)?.position;
  return position?.replaceAll('.true.', ', then ').replaceAll('.false.', ', otherwise ') ?? '(removed)';
}

const everyStep = (steps: GivenStep[] = []): GivenStep[] =>
  steps.flatMap((step) =>
    step.type === 'branch' ? [step, ...everyStep(step.onTrue), ...everyStep(step.onFalse)] : step,
  );

function gistOf(step: GivenStep | undefined): string | undefined {
  if (!step) return 'Removed from the sequence';
  if (step.type === 'wait') return inWords(step.duration);
  if ('variants' in step && step.variants) return `${step.variants.length} variants`;
  const text = ('note' in step && step.note) || ('text' in step && step.text) || '';
  return text.length > 120 ? `${[...text].slice(0, 110).join('')}…` : text;
}

/** The sequence, with how far the leads have come. */
export function Steps({ campaign: { id, steps, status } }: { campaign: Outreach }): ReactNode {
  const known = everyStep(steps as GivenStep[]);
  const counts = {
    'Here now': ({ here, removed }: Counted): string => (removed ? '' : count(here)),
    Done: ({ done, type }: Counted): string =>
      ['wait', 'branch', 'webhook', 'end'].includes(type) ? '' : count(done),
  };
  return (
    <Card title="Sequence">
      <Loaded query={useApi('GET /campaigns/:id/funnel', { params: { id } })}>
        {({ funnel: { byStep } }) => (
          <Table
            rows={byStep}
            columns={{
              Step: ({ stepId, type, removed }) => (
                <Lines
                  main={`${removed ? '' : `${positionOf(byStep, stepId)}. `}${STEP_NAMES[type as GivenStep['type']]}`}
                  sub={gistOf(known.find((step) => step.id === stepId))}
                />
              ),
              ...(status !== 'draft' && counts),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
