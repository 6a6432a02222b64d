import type { ReactNode } from 'react';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { TemplateField } from './template-field.js';

type TextStep = Extract<GivenStep, { type: 'invite' | 'message' | 'inmail' }>;
type Variants = NonNullable<TextStep['variants']>;

const LETTERS = [...'ABCDEFGHIJ'];

/** Names every variant explicitly, so that removing one does not rename the others. */
const withNames = (variants: Variants): Variants =>
  variants.map((variant, index) => ({ ...variant, name: variant.name ?? LETTERS[index] }));

interface StepTextsProps {
  step: TextStep;
  stepId: string;
  path: string;
  onChange(step: GivenStep): void;
}

/** A step's one text, or its variants. */
export function StepTexts({ step, stepId, path, onChange }: StepTextsProps): ReactNode {
  const field = step.type === 'invite' ? 'note' : 'text';
  const label = step.type === 'invite' ? 'Note' : 'Text';
  const variants = withNames(
    step.variants ?? [{ text: (step.type === 'invite' ? step.note : step.text) ?? '' }],
  );
  const hasSeveral = variants.length > 1;
  const freeName = LETTERS.find((letter) => variants.every(({ name }) => name !== letter));
  const set = (next: Variants): void =>
    onChange({
      ...step,
      [field]: next.length === 1 ? next[0]?.text || undefined : undefined,
      variants: next.length > 1 ? next : undefined,
    });
  return variants.map((variant, index) => (
    <TemplateField
      key={index}
      kind={step.type}
      stepId={stepId}
      label={hasSeveral ? `${label} ${variant.name}` : label}
      path={hasSeveral ? `${path}.variants.${index}` : `${path}.${field}`}
      required={step.type !== 'invite' || hasSeveral}
      value={variant.text}
      onChange={(text) => set(variants.with(index, { ...variant, text }))}
    >
      {hasSeveral && (
        <button type="button" className="link" onClick={() => set(variants.toSpliced(index, 1))}>
          Remove variant {variant.name}
        </button>
      )}
      {index === variants.length - 1 && variants.length < LETTERS.length && (
        <button
          type="button"
          className="link"
          onClick={() => set([...variants, { name: freeName, text: '' }])}
        >
          Add an A/B variant
        </button>
      )}
    </TemplateField>
  ));
}
