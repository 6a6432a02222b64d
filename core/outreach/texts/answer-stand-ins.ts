import { nameKey } from '../../text.js';
import { unknownNamesIn } from '../expected-fields.js';
import type { Step } from '../sequence.js';
import type { Writing } from './compose.js';

/** For a preview of a step after an `ask`, in which each value that the answer has yet to give is shown by its name. */
export function withStandIns(writing: Writing, step: Step): Writing {
  const standIns = unknownNamesIn(step, Object.keys(writing.addressee.facts.fields)).map(
    (name) => [nameKey(name), { text: `⟨${name}⟩`, given: `⟨${name}⟩` }] as const,
  );
  return { ...writing, values: new Map([...writing.values, ...standIns]) };
}
