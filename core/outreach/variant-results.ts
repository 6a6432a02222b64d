import { createHash } from 'node:crypto';
import { type Places, type Step, variantsOf } from './sequence.js';
import type { VariantCounts } from './store/funnel.js';

// Results belong to a text, and not to the name that its variant has at the moment.

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** What an action keeps of the template that it was made from. */
export function variantDigestOf(step: Step, name: string | null): string | null {
  const variant = variantsOf(step).find((one) => one.name === name);
  return variant?.name ? digestOf(variant.text) : null;
}

export interface TextResult extends Omit<VariantCounts, 'variant' | 'variantDigest'> {
  variant: string;
  /** Null once it has been rewritten or removed. */
  text: string | null;
}

/** In the order of the sequence, with a step's earlier texts after those that it has now. */
export function resultsByText(places: Places, counts: readonly VariantCounts[]): TextResult[] {
  const results = new Map<string, TextResult>();
  for (const { stepId, variant: sentAs, variantDigest, done, accepted, replied } of counts) {
    if (sentAs === null) continue;
    const step = places.get(stepId)?.step;
    const alike = (step ? variantsOf(step) : []).filter(({ text }) => digestOf(text) === variantDigest);
    const present = alike.find(({ name }) => name === sentAs) ?? alike[0];
    const variant = present?.name ?? sentAs;
    const key = JSON.stringify([stepId, variant, variantDigest]);
    const others = results.get(key);
    results.set(key, {
      stepId,
      variant,
      text: present?.text ?? null,
      done: done + (others?.done ?? 0),
      accepted: accepted + (others?.accepted ?? 0),
      replied: replied + (others?.replied ?? 0),
    });
  }
  const order = [...new Set([...places.keys(), ...counts.map(({ stepId }) => stepId)])];
  return [...results.values()].sort(
    (one, other) =>
      order.indexOf(one.stepId) - order.indexOf(other.stepId) ||
      Number(one.text === null) - Number(other.text === null) ||
      one.variant.localeCompare(other.variant, 'en'),
  );
}
