import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import {
  acceptedBy,
  alternativesOf,
  dereferenced,
  type JsonSchema,
} from '../../../api/contract/json-types.js';
import type { Route } from '../../../api/http/route.js';
import { ROUTES } from '../../../api/routes.js';
import { CATALOG_PATH, type CatalogRoute, type Field } from './catalog.js';

/** A query takes its booleans as the text "true" or "false". */
function isQueryFlag(schema: z.ZodType, name: string): boolean {
  return schema instanceof z.ZodObject && schema.shape[name]?.safeParse('true').data === true;
}

function formsOf(part: Field['part'], schema: z.ZodType | undefined): Field[][] {
  if (!schema) return [[]];
  const root = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as JsonSchema;
  return alternativesOf(root, root).map(({ properties = {}, required = [] }) =>
    Object.entries(properties).map(([name, property]) => {
      const whole = dereferenced(property, root);
      const alternatives = alternativesOf(property, root);
      const elements = alternatives.flatMap(({ items }) => (items ? alternativesOf(items, root) : []));
      return {
        name,
        part,
        isRequired: required.includes(name),
        description: [whole, ...alternatives].find(({ description }) => description)?.description,
        default: whole.default,
        items: elements.length > 0 ? acceptedBy(elements) : undefined,
        ...(part === 'query' && isQueryFlag(schema, name)
          ? { types: ['boolean'] }
          : acceptedBy(alternatives)),
      };
    }),
  );
}

function catalogRouteOf(route: Route): CatalogRoute {
  const inPath = ({ name }: Field): number => route.path.indexOf(`:${name}`);
  const params = formsOf('params', route.params)
    .flat()
    .sort((one, other) => inPath(one) - inPath(other));
  const query = formsOf('query', route.query).flat();
  return {
    summary: route.summary,
    description: route.description,
    isAdmin: route.access === 'admin',
    hasBody: route.body !== undefined,
    takesIdempotencyKey: route.headers?.includes('Idempotency-Key') ?? false,
    forms: formsOf('body', route.body).map((body) => [...params, ...query, ...body]),
  };
}

// The build runs this file.
const entries = Object.values(ROUTES)
  .flat()
  .map((route) => [`${route.method} ${route.path}`, catalogRouteOf(route)]);
writeFileSync(CATALOG_PATH, JSON.stringify(Object.fromEntries(entries)));
