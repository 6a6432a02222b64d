import { acceptedBy, alternativesOf, fromText, type JsonSchema } from '../contract/json-types.js';

/** n8n adds these to every call. Any other unknown argument is refused, since it may be a misspelled safeguard. */
const ADDED_BY_N8N = ['toolCallId', 'sessionId', 'action', 'chatInput'];

/** A call's arguments as the model meant them, before its client added some or put them in strings. */
export function argumentsMeant(sent: Record<string, unknown>, schema: JsonSchema): Record<string, unknown> {
  const { properties = {} } = schema;
  return Object.fromEntries(
    Object.entries(sent).flatMap(([name, value]) => {
      const wanted = Object.hasOwn(properties, name) ? properties[name] : undefined;
      if (!wanted) return ADDED_BY_N8N.includes(name) ? [] : [[name, value]];
      const isText = typeof value === 'string';
      return [[name, isText ? fromText(value, acceptedBy(alternativesOf(wanted, schema))) : value]];
    }),
  );
}
