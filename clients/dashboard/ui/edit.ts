import { isSame, isStoredAs, type Merged, merge } from './merge.js';

/** What the user has made of one field. It is a class because react-hook-form would copy a plain object at every keystroke. */
export class Edit {
  constructor(
    /** The stored value that the user began from. */
    readonly base: unknown,
    readonly value: unknown,
    /** The values that the user has submitted since. If one becomes the stored value, it is not a colleague's edit. */
    readonly sent: unknown[] = [],
    /** A saved edit stays in view until the page has read the new value, but is no longer a draft. */
    readonly isSaved = false,
  ) {}

  /** What the field shows now that this is stored. */
  over(stored: unknown): Merged {
    if (this.isSaved && !isSame(this.base, stored)) return { value: stored, conflicts: [] };
    const isOwn = this.sent.some((value) => isStoredAs(value, stored));
    return merge(isOwn ? stored : this.base, this.value, stored);
  }

  /** Takes the stored value wherever the two conflict, and keeps the user's other changes. */
  yieldingTo(stored: unknown): Edit | null {
    const { value } = merge(this.base, stored, this.value);
    return isSame(value, stored) ? null : new Edit(stored, value);
  }

  submitted(value: unknown): Edit {
    return new Edit(this.base, this.value, [...this.sent.slice(-2), value]);
  }

  /** In a form that stays filled in, a value that was changed during the submit is still unsaved. */
  afterSaving({ value }: Edit): Edit {
    return new Edit(this.base, this.value, this.sent, isSame(this.value, value));
  }

  /** In a form that is emptied, only what was added during the submit stays. */
  afterSending({ value: sent }: Edit): Edit | null {
    const { base, value } = this;
    if (isSame(value, sent)) return null;
    if (typeof value === 'string' && typeof sent === 'string' && value.startsWith(sent))
      return new Edit(base, value.slice(sent.length).trimStart());
    if (!Array.isArray(value) || !Array.isArray(sent)) return new Edit(base, value);
    const added = value.filter((item) => !sent.some((other) => isSame(item, other)));
    return new Edit(base, added);
  }
}
