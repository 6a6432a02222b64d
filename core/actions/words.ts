import { createHash } from 'node:crypto';
import type { ActionOptions, Draft } from './action.js';

/** All that a person reads of an action. */
export interface Words {
  text?: string | null;
  options?: Pick<ActionOptions, 'inmail' | 'attachmentIds' | 'draft'>;
}

export function digestOf(text: string | null | undefined): string | null {
  return text ? createHash('sha256').update(text).digest('hex') : null;
}

/** The words as they were asked for or drafted, before an approver rewrote them or a note was dropped. */
export function draftOf({ text, options = {} }: Words): Draft {
  return {
    text: digestOf(text),
    subject: digestOf(options.inmail?.subject),
    attachmentIds: options.attachmentIds ?? [],
    ...options.draft,
  };
}

export function isRewritten(words: Words): boolean {
  const { text, subject } = draftOf(words);
  return text !== digestOf(words.text) || subject !== digestOf(words.options?.inmail?.subject);
}
