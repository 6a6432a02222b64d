import { type Template, UndefinedVariableError } from 'liquidjs';
import { LRUCache } from 'lru-cache';
import { nameKey } from '../../text.js';
import { rawPartsOf } from '../../wording/choices.js';
import { ERASED_MARK, hasErasedMark } from '../../wording/erased-mark.js';
import { isMisread } from '../../wording/misread.js';
import { placeholdersIn } from '../../wording/placeholders.js';
import { fieldKey, type Value, type Values } from '../../wording/values.js';
import { createFiller, type Filler, isOverAllowance, liquid } from './liquid.js';

export const isFilter = (name: string): boolean => Object.hasOwn(liquid.filters, name);

/** A variable as a template names it. */
export interface Mention {
  name: string;
  /** Whether it is written as `fields["name"]`. */
  isField: boolean;
  /** What follows it after dots. */
  properties: string[];
}

const parsed = new LRUCache<string, { parts: Template[]; mentions: readonly Mention[] }>({ max: 200 });

/** A preview fills the same few templates for every lead of a list. */
function parse(template: string): { parts: Template[]; mentions: readonly Mention[] } {
  const known = parsed.get(template);
  if (known) return known;
  const parts = liquid.parse(template);
  const mentions = liquid.globalVariableSegmentsSync(parts).map((segments) => {
    const isField = segments[0] === 'fields';
    const [name = '', ...properties] = segments.slice(Number(isField)).map(String);
    return { name, isField, properties };
  });
  parsed.set(template, { parts, mentions });
  return { parts, mentions };
}

/** Throws if the template is not Liquid. */
export const variablesIn = (template: string): readonly Mention[] => parse(template).mentions;

export function valueFor({ name, isField }: Mention, values: Values): Value | undefined {
  return (isField ? values.get(fieldKey(name)) : undefined) ?? values.get(nameKey(name));
}

export type Rendered =
  | { text: string }
  | { reason: 'too_long' | 'placeholder'; message: string }
  | { reason: 'missing_value'; message: string; lacks: string[] }
  | ErasedMention;

export type ErasedMention = { reason: 'mentions_erased'; message: string; lacks: string[] };

export const ERASED_IN_STEP: ErasedMention = {
  reason: 'mentions_erased',
  message: `The step or saved reply mentioned someone who has since been erased. Edit it, and replace ${ERASED_MARK}.`,
  lacks: [],
};

/** Each as a template names it: `company`, `iceBreaker` or `fields.Ice breaker`. */
const nameOf = ({ name, isField }: Mention): string => (isField ? `fields.${name}` : name);

/** The text, or else the name of the first variable that it needs and that has no value. */
function fill(
  filler: Filler,
  template: string,
  textOf: (mention: Mention) => string | undefined,
): string | { lacks: string } {
  const [scope, fields]: Record<string, unknown>[] = [{}, {}];
  for (const mention of variablesIn(template))
    Object.assign((mention.isField ? fields : scope) ?? {}, { [mention.name]: textOf(mention) });
  try {
    return filler(parse(template).parts, { ...scope, fields }).trim();
  } catch (error) {
    // Liquid reports any error in reading a variable as an undefined variable.
    if (!(error instanceof UndefinedVariableError) || isOverAllowance(error)) throw error;
    return { lacks: /variable: (.*?), line/.exec(error.message)?.[1] ?? 'value for a variable' };
  }
}

/** Finding each one takes another rendering. */
const MOST_LACKS_NAMED = 20;

/** Stands something in for each missing value in turn, so that one with a default or in an unused `if` is not named. */
function fillOrList(template: string, values: Values): string | string[] {
  const filler = createFiller();
  const lacks: string[] = [];
  const textOf = (mention: Mention): string | undefined =>
    valueFor(mention, values)?.text ?? (lacks.includes(nameOf(mention)) ? '?' : undefined);
  try {
    while (lacks.length < MOST_LACKS_NAMED) {
      const filled = fill(filler, template, textOf);
      if (typeof filled === 'string') return lacks.length > 0 ? lacks : filled;
      if (lacks.includes(filled.lacks)) break;
      lacks.push(filled.lacks);
    }
  } catch (error) {
    // The search for more missing values may use up the allowance that one rendering would fit in.
    if (lacks.length === 0) throw error;
  }
  return lacks;
}

/** True if the template exceeds its allowance of work even when every value is one character long. */
export function doesTooMuchWork(template: string): boolean {
  try {
    fill(createFiller(), template, () => '?');
    return false;
  } catch (error) {
    return isOverAllowance(error);
  }
}

/** A `default` does not stand in for such a value, since the owner should learn that the list is damaged. */
function misreadValueIn(template: string, values: Values): Rendered | undefined {
  const givenFor = (mention: Mention): string => valueFor(mention, values)?.given ?? '';
  const misread = variablesIn(template).filter((mention) => isMisread(givenFor(mention)));
  const [first] = misread;
  return (
    first && {
      reason: 'missing_value',
      message: `The lead's ${nameOf(first)} was read in the wrong encoding: "${givenFor(first).slice(0, 100).toWellFormed()}". Correct the value.`,
      lacks: [...new Set(misread.map(nameOf))],
    }
  );
}

function missing(lacks: string[], values: Values): Rendered {
  const given = values.get(nameKey(lacks[0]?.replace(/^fields\./, '') ?? ''))?.given;
  return {
    reason: 'missing_value',
    message: `The lead has no ${lacks[0]}${given ? `: "${given.slice(0, 100)}" cannot be used as one` : ''}.`,
    lacks,
  };
}

/** The values are checked and not the result, since a filter or a condition could hide the mark and still change the text. */
export function erasedValueAmong(mentions: readonly Mention[], values: Values): ErasedMention | undefined {
  const marked = mentions.filter((mention) => hasErasedMark(valueFor(mention, values)?.given));
  const lacks = [...new Set(marked.map(nameOf))];
  if (lacks.length === 0) return undefined;
  return {
    reason: 'mentions_erased',
    message: `The lead's ${lacks[0]} mentioned someone who has since been erased, so it needs another value.`,
    lacks,
  };
}

export function render(template: string, values: Values, longest: number): Rendered {
  if (hasErasedMark(template)) return ERASED_IN_STEP;
  let text: string | string[];
  try {
    const erased = erasedValueAmong(variablesIn(template), values);
    if (erased) return erased;
    text = fillOrList(template, values);
  } catch {
    return { reason: 'too_long', message: 'The template builds more text than can be sent.' };
  }
  const misread = misreadValueIn(template, values);
  if (misread) return misread;
  if (typeof text !== 'string') return missing(text, values);
  if (text === '') {
    const lacks = variablesIn(template).filter((mention) => !valueFor(mention, values)?.text);
    return {
      reason: 'missing_value',
      message: 'The text is empty for this lead.',
      lacks: [...new Set(lacks.map(nameOf))],
    };
  }
  if (text.length > longest)
    return {
      reason: 'too_long',
      message: `The text has ${text.length} characters, and LinkedIn's limit is ${longest}.`,
    };
  const meant = rawPartsOf(template).reduce(
    (rest, raw) => (raw.trim() ? rest.replace(raw.trim(), '\n') : rest),
    text,
  );
  const [left] = placeholdersIn(meant);
  return left
    ? { reason: 'placeholder', message: `The text would go out with ${left.written} in it.` }
    : { text };
}
