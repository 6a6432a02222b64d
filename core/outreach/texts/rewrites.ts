import { digestOf } from '../../actions/words.js';
import { valuesOf } from '../../wording/values.js';
import type { Place } from '../sequence.js';
import { compose, type Writing } from './compose.js';

// An approver's edit is kept with the lead, so that it outlasts its action, its job and its sender.

export interface ApproversWords {
  /** Null for an invitation whose note was cleared. */
  text?: string | null;
  subject?: string | null;
}

/** `replaces` is the digest of what the step made of the lead when the edit was made. */
type Rewrite = { [Part in keyof ApproversWords]?: { value: string | null; replaces: string | null } };

/** By step id. */
export type Rewrites = Record<string, Rewrite>;

const PARTS = ['text', 'subject'] as const;

/** A text that differs only in its sender's name has not been corrected, so it is made for one and the same sender. */
function digestsOf(writing: Writing, place: Place): Record<keyof ApproversWords, string | null> {
  const values = valuesOf(writing.addressee, 'Alex Sender');
  const { result } = compose({ ...writing, values, sender: { premium: true } }, place);
  if ('reason' in result) return { text: result.reason, subject: result.reason };
  return { text: digestOf(result.text), subject: digestOf(result.subject) };
}

export function withRewrite(
  rewrites: Rewrites,
  writing: Writing,
  place: Place,
  words: ApproversWords,
): Rewrites {
  const digests = digestsOf(writing, place);
  const rewrite = { ...rewrites[place.id] };
  for (const part of PARTS) {
    const value = words[part];
    if (value !== undefined) rewrite[part] = { value, replaces: digests[part] };
  }
  return { ...rewrites, [place.id]: rewrite };
}

/** The approver's edits that still apply. A correction of the step, the row or the profile wins over those that it changes. */
export function keptWords(rewrites: Rewrites, writing: Writing, place: Place): ApproversWords {
  const rewrite = rewrites[place.id];
  if (!rewrite) return {};
  const digests = digestsOf(writing, place);
  const kept: ApproversWords = {};
  for (const part of PARTS) if (rewrite[part]?.replaces === digests[part]) kept[part] = rewrite[part].value;
  return kept;
}
