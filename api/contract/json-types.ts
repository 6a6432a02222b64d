// Command lines and some MCP clients give every value as text. These rules read such text as the type that a schema wants.

/** The parts of a JSON Schema that say which types it takes. */
export interface JsonSchema {
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  description?: string;
  default?: unknown;
}

export interface Accepted {
  types: string[];
  /** The strings that it takes, if it does not take just any. */
  choices?: string[];
}

/** Follows `$ref`. What stands beside a reference, such as a description, overrides what it refers to. */
export function dereferenced({ $ref, ...own }: JsonSchema, root: JsonSchema): JsonSchema {
  const target = $ref && root.$defs?.[$ref.replace('#/$defs/', '')];
  return target ? { ...dereferenced(target, root), ...own } : own;
}

/** The options of a union, however deeply it is nested, or else the schema alone. */
export function alternativesOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  const whole = dereferenced(schema, root);
  return (whole.anyOf ?? whole.oneOf)?.flatMap((option) => alternativesOf(option, root)) ?? [whole];
}

export function acceptedBy(alternatives: JsonSchema[]): Accepted {
  const types = [...new Set(alternatives.flatMap(({ type }) => type ?? []))];
  const choices = alternatives
    .filter(({ type }) => [type].flat().includes('string'))
    .map((text) => text.enum ?? (text.const === undefined ? undefined : [text.const]));
  const isClosed = choices.length > 0 && !choices.includes(undefined);
  return isClosed ? { types, choices: [...new Set(choices.flat().map(String))] } : { types };
}

function typesOf(value: unknown): string[] {
  if (value === null) return ['null'];
  if (Array.isArray(value)) return ['array'];
  return typeof value === 'number' ? ['number', 'integer'] : [typeof value];
}

/** Text that does not parse as an accepted type stays as it is, so that the route refuses it by name. */
export function fromText(
  text: string,
  { types, choices }: Accepted,
  parse: (text: string) => unknown = JSON.parse,
): unknown {
  const takesAnyText = types.includes('string') && !choices;
  if (takesAnyText ? !/^\s*[[{]/.test(text) : choices?.includes(text)) return text;
  try {
    const value = parse(text);
    return typeof value !== 'string' && typesOf(value).some((type) => types.includes(type)) ? value : text;
  } catch {
    return text;
  }
}
