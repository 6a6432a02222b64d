import type { ReactNode } from 'react';
import { Select, type Values } from '../../ui/form.js';

const SCOPES = { full: 'Everything', quick: 'Head count and jobs only' };

/** The field `scope`. */
export function ScopeChoice({ defaultValue }: { defaultValue?: string }): ReactNode {
  return <Select label="What to read" name="scope" options={SCOPES} defaultValue={defaultValue} />;
}

export const scopeIn = (values: Values): keyof typeof SCOPES =>
  values.text('scope') === 'quick' ? 'quick' : 'full';
