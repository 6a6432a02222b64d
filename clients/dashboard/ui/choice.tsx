import type { ReactNode } from 'react';

/** A row of toggle buttons, of which at most one is pressed. */
export function Choice<Value extends string>({
  label,
  options,
  value,
  onChoose,
}: {
  label: string;
  options: Partial<Record<Value, string>>;
  value: Value | null;
  onChoose(value: Value): void;
}): ReactNode {
  return (
    <fieldset className="choice" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChoose(option)}>
          {options[option]}
        </button>
      ))}
    </fieldset>
  );
}
