import { readFileSync } from 'node:fs';
import type { Accepted } from '../../../api/contract/json-types.js';
import { builtPath } from '../../../core/package.js';

/** One input of a route. */
export interface Field extends Accepted {
  name: string;
  part: 'params' | 'query' | 'body';
  isRequired: boolean;
  description?: string;
  default?: unknown;
  /** What each element may be, if it takes a list. */
  items?: Accepted;
}

export interface CatalogRoute {
  summary: string;
  description?: string;
  isAdmin: boolean;
  hasBody: boolean;
  takesIdempotencyKey: boolean;
  /** All of its fields, once for each option of a body that is a union. */
  forms: Field[][];
}

export const CATALOG_PATH = builtPath('route-catalog.json');

let catalog: Record<string, CatalogRoute> | undefined;

/** Importing the routes would load the whole server at every start of the command, so the build writes them to a file. */
export function catalogRoute(operation: string): CatalogRoute {
  catalog ??= JSON.parse(readFileSync(CATALOG_PATH, 'utf8'));
  const route = catalog?.[operation];
  if (!route) throw new Error(`There is no route ${operation}.`);
  return route;
}
