import {
  namesFor,
  type Place,
  placeOfField,
  placeOfItem,
  placeOfOption,
  placeOfReply,
  titled,
} from './schema-names.js';

export interface Schema {
  title?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  oneOf?: Schema[];
  anyOf?: Schema[];
  $ref?: string;
}

type Content = { content?: Record<string, { schema: Schema }> };
type Operation = { operationId?: string; requestBody?: Content; responses: Record<string, Content> };
export type Document = { paths: Record<string, Record<string, Operation>>; components: object };

/** One distinct schema, with every reference to it and the place of each. */
interface Shape {
  schema: Schema;
  uses: { reference: Schema; place: Place }[];
}

const LONGEST_UNNAMED_ENUM = 8;

const isWorthAName = (schema: Schema): boolean =>
  Boolean(schema.properties ?? schema.oneOf ?? schema.anyOf?.every((option) => option.properties)) ||
  (schema.enum?.length ?? 0) > LONGEST_UNNAMED_ENUM;

/** Equal schemas are one shape, however they were written. */
class Shapes {
  readonly all = new Map<string, Shape>();

  /** The schema, with a reference in place of each shape inside it. */
  within(schema: Schema, place: Place): Schema {
    const { properties, additionalProperties: rest, items, oneOf, anyOf } = schema;
    const options = (all: Schema[]): Schema[] =>
      all.map((option) =>
        this[place.isBody ? 'within' : 'whole'](option, placeOfOption(place, option.properties?.type?.enum)),
      );
    const fields = Object.entries(properties ?? {}).map(([name, field]) => [
      name,
      this.whole(field, placeOfField(place, name)),
    ]);
    return {
      ...schema,
      ...(properties && { properties: Object.fromEntries(fields) }),
      // A reply may gain fields, and a client must not refuse it then.
      ...(rest === false && !place.isInput && { additionalProperties: undefined }),
      ...(typeof rest === 'object' && {
        additionalProperties: this.whole(rest, placeOfItem(place)),
      }),
      ...(items && { items: this.whole(items, placeOfItem(place)) }),
      ...(oneOf && { oneOf: options(oneOf) }),
      ...(anyOf && { anyOf: options(anyOf) }),
    };
  }

  /** A reference in place of the schema itself, if it is worth a name. */
  whole(schema: Schema, given: Place): Schema {
    if (!isWorthAName(schema)) return this.within(schema, given);
    const { description, default: usual, ...own } = schema;
    const place = own.title ? titled(given, own.title) : given;
    // An operation's own reply is not shared, or it would bear another operation's name.
    const key = JSON.stringify([own, place.isInput, place.words.length === 0 && place.title]);
    const shape = this.all.get(key) ?? { schema: this.within(own, place), uses: [] };
    const reference = { description, default: usual };
    shape.uses.push({ reference, place });
    this.all.set(key, shape);
    return reference;
  }
}

/** Moves every object in a reply, and below the top of a body, to `components.schemas`. No route has to ask for it. */
export function withNamedSchemas(made: Document): object {
  const document = structuredClone(made);
  const shapes = new Shapes();
  for (const { operationId = '', requestBody, responses } of Object.values(document.paths).flatMap(
    (methods) => Object.values(methods),
  )) {
    const body = requestBody?.content?.['application/json'];
    if (body)
      body.schema = shapes.within(body.schema, { operationId, words: [], isInput: true, isBody: true });
    for (const { content } of Object.values(responses)) {
      const reply = content?.['application/json'];
      if (reply) reply.schema = shapes.whole(reply.schema, placeOfReply(operationId));
    }
  }
  const all = [...shapes.all.values()];
  const names = namesFor(all.map(({ uses }) => uses.map(({ place }) => place)));
  const schemas = all.map(({ schema, uses }, index): [string, Schema] => {
    for (const { reference } of uses) reference.$ref = `#/components/schemas/${names[index]}`;
    return [String(names[index]), schema];
  });
  schemas.sort(([first], [second]) => (first < second ? -1 : 1));
  return { ...document, components: { ...document.components, schemas: Object.fromEntries(schemas) } };
}
