import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { count } from '../../format.js';
import { Lines } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { inWords, type Outreach } from './outreach-settings.js';
import { describePosition, describeStep, KINDS_BY_TYPE, ON_TIMEOUT } from './step-names.js';
import { useFunnel } from './use-funnel.js';

type Counted = Reply<'GET /campaigns/:id/funnel'>['funnel']['byStep'][number];

/** Returns a step's current position, such as "2, then 1". */
export function positionOf(byStep: readonly Counted[], id: string): string {
  const position = byStep.find(({ stepId }) => stepId === id)?.position;
  return position ? describePosition(position) : '(removed)';
}

export const everyStep = (steps: GivenStep[] = []): GivenStep[] =>
  steps.flatMap((step) =>
    step.type === 'branch' ? [step, ...everyStep(step.onTrue), ...everyStep(step.onFalse)] : step,
  );

function describeCondition({ if: test, within = '' }: Extract<GivenStep, { type: 'branch' }>): string {
  if (test === 'accepted') return `If they accept within ${inWords(within)}`;
  if (test === 'connected') return 'If they are already a connection';
  const { field, equals, contains } = test;
  if (equals !== undefined) return `If ${field} is “${equals}”`;
  return contains ? `If ${field} contains “${contains}”` : `If ${field} has a value`;
}

function gistOf(step: GivenStep | undefined): string | undefined {
  if (!step) return 'Removed from the sequence';
  if (step.type === 'wait') return inWords(step.duration);
  if (step.type === 'branch') return describeCondition(step);
  if (step.type === 'webhook') return step.name;
  if (step.type === 'ask')
    return `${step.name ?? 'question'}. After ${inWords(step.timeout ?? '1d')} without an answer: ${ON_TIMEOUT[step.onTimeout ?? 'hold'].toLowerCase()}`;
  if (step.type !== 'invite' && step.type !== 'message' && step.type !== 'inmail') return undefined;
  const texts = step.variants?.map(
    ({ name, text }, index) => `${name ?? String.fromCharCode(65 + index)}: ${text}`,
  ) ?? [step.type === 'invite' ? (step.note ?? 'Without a note') : step.text];
  return [step.type === 'inmail' && step.subject && `Subject: ${step.subject}`, ...texts]
    .filter(Boolean)
    .join('\n');
}

/** A line for each step. */
export function describeSequence(steps: GivenStep[], prefix = ''): string {
  const lines = steps.flatMap((step, index) => {
    const position = `${prefix}${index + 1}`;
    const line = [describeStep({ position, type: step.type }), gistOf(step)].filter(Boolean).join(': ');
    if (step.type !== 'branch') return line;
    return [
      line,
      describeSequence(step.onTrue ?? [], `${position}.true.`),
      describeSequence(step.onFalse ?? [], `${position}.false.`),
    ];
  });
  return lines.filter(Boolean).join('\n');
}

/** The sequence, with how far the leads have come. */
export function Steps({ campaign: { id, steps, status } }: { campaign: Outreach }): ReactNode {
  const known = everyStep(steps as GivenStep[]);
  const counts = {
    'At this step': ({ here, removed }: Counted): string => (removed ? '' : count(here)),
    Done: ({ done, type }: Counted): string => (KINDS_BY_TYPE[type]?.action ? count(done) : ''),
  };
  return (
    <Card title="Sequence">
      <Loaded query={useFunnel(id)}>
        {({ funnel: { byStep } }) => (
          <Table
            rows={byStep}
            columns={{
              Step: ({ stepId, type, removed }) => (
                <Lines
                  main={`${removed ? '' : `${positionOf(byStep, stepId)}. `}${KINDS_BY_TYPE[type]?.label ?? type}`}
                  sub={<span className="text">{gistOf(known.find((step) => step.id === stepId))}</span>}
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
