import type { ReactNode } from 'react';
import { nameKey } from '../../../../core/text.js';
import { words } from '../../format.js';
import { Form, Input, type Values } from '../../ui/form.js';

export const OWN_VALUES = ['firstName', 'lastName', 'company', 'title'] as const;

export type Correction = Partial<Record<(typeof OWN_VALUES)[number], string>> & {
  fields: Record<string, string>;
};

/** Turns `iceBreaker` into "Ice breaker". */
export const labelOf = (variable: string): string =>
  variable.startsWith('fields.')
    ? variable.slice('fields.'.length)
    : words(variable.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));

/** Reads the form fields that are named after these variables. An empty field changes nothing. */
export function correctionIn(values: Values, variables: readonly string[]): Correction {
  const correction: Correction = { fields: {} };
  for (const variable of variables) {
    const [value, own] = [
      values.text(variable),
      OWN_VALUES.find((name) => nameKey(name) === nameKey(variable)),
    ];
    if (value && own) correction[own] = value;
    else if (value) correction.fields[variable.replace(/^fields\./, '')] = value;
  }
  return correction;
}

/** Asks for just the values that a lead's texts lack. */
export function Lacking({
  draft,
  personId,
  lacks,
  give,
}: {
  draft: string;
  personId: string;
  lacks: readonly string[];
  give(correction: Correction): Promise<unknown>;
}): ReactNode {
  const variables = [
    ...new Set(lacks.flatMap((name) => (nameKey(name) === 'fullname' ? ['firstName', 'lastName'] : name))),
  ];
  return (
    variables.length > 0 && (
      <Form
        inline
        draft={`${draft}:${personId}`}
        about={personId}
        needs="approver"
        submit={variables.length > 1 ? 'Use these' : 'Use this'}
        onSubmit={(values) => give(correctionIn(values, variables))}
      >
        {variables.map((variable) => (
          <Input key={variable} label={labelOf(variable)} name={variable} required maxLength={2000} />
        ))}
      </Form>
    )
  );
}
