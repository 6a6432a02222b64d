import { z } from 'zod';
import { acceptedBy, alternativesOf, dereferenced, type JsonSchema } from '../contract/json-types.js';

// Every conversation pays for the tools' schemas in tokens, and some hosts refuse all tools if they cannot compile one.
// So the published schemas leave out what the routes check anyway.

/** Unicode properties and look-arounds, which OpenAI's regular expressions lack. */
const UNPORTABLE = /\\[pP]\{|\(\?<?[=!]/;

/** A definition as short as this takes less room than a reference to it. */
const SHORT_DEFINITION = 60;

function isNeedless([keyword, value]: [string, unknown], schema: object): boolean {
  if (keyword === 'pattern' && typeof value === 'string') return 'format' in schema || UNPORTABLE.test(value);
  return keyword === '$schema' || (typeof value === 'number' && Math.abs(value) === Number.MAX_SAFE_INTEGER);
}

/** zod calls an unnamed definition `__schema12`, and a sequence's schema has hundreds of references to those. */
const shortened = (name: string): string => name.replace('__schema', 'd');

function referencesIn(value: unknown): string[] {
  return [...JSON.stringify(value).matchAll(/"\$ref":"#\/\$defs\/([^"]+)"/g)].map(([, name = '']) => name);
}

/** How often each definition is referred to, from the arguments or from a definition that they lead to. */
function countUses(properties: object, { $defs = {} }: JsonSchema): Map<string, number> {
  const uses = new Map<string, number>();
  const pending = referencesIn(properties);
  for (const name of pending) {
    if (!uses.has(name)) pending.push(...referencesIn($defs[name]));
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  return uses;
}

/** Some clients look only at an argument's own `type`, and without one send it as JSON in a string. */
function withInlineType(argument: JsonSchema, root: JsonSchema): JsonSchema {
  const { types } = acceptedBy(alternativesOf(argument, root));
  return { type: types.length > 1 ? types : types[0], ...dereferenced(argument, root) };
}

export function inputSchemaOf(shape: z.ZodRawShape): JsonSchema {
  const root = z.toJSONSchema(z.strictObject(shape), {
    io: 'input',
    unrepresentable: 'any',
    reused: 'ref',
  }) as JsonSchema;
  const { $defs = {}, properties: given = {}, ...outer } = root;
  const properties = Object.fromEntries(
    Object.entries(given).map(([name, argument]) => [name, withInlineType(argument, root)]),
  );
  const shared = [...countUses(properties, root)]
    .filter(([name, uses]) => uses > 1 && JSON.stringify($defs[name]).length > SHORT_DEFINITION)
    .map(([name]) => name);

  function tidy(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(tidy);
    if (typeof value !== 'object' || value === null) return value;
    const { $ref, ...own } = value as JsonSchema;
    const name = $ref?.replace('#/$defs/', '');
    if (name && !shared.includes(name)) return tidy({ ...$defs[name], ...own });
    const kept = Object.entries(value).filter((entry) => !isNeedless(entry, value));
    const tidied = Object.fromEntries(kept.map(([keyword, child]) => [keyword, tidy(child)]));
    return $ref ? { ...tidied, $ref: shortened($ref) } : tidied;
  }

  const definitions = Object.fromEntries(shared.map((name) => [shortened(name), $defs[name]]));
  return tidy({ ...outer, properties, ...(shared.length > 0 && { $defs: definitions }) }) as JsonSchema;
}
