import { Dice } from '../world/dice.js';

type Fields = Record<string, unknown>;

/** An entity that a normalized answer points to, and an inline one holds in place. */
export class Entity {
  constructor(
    readonly type: string,
    readonly urn: string,
    readonly fields: Fields,
  ) {}
}

export function collection(
  elements: unknown[],
  paging: { start?: number; count?: number; total?: number } = {},
): Fields {
  return { elements, paging: { start: 0, count: 20, links: [], ...paging } };
}

function inline(value: unknown): unknown {
  if (value instanceof Entity) return inline({ _type: value.type, entityUrn: value.urn, ...value.fields });
  if (Array.isArray(value)) return value.map(inline);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, inline(field)]));
}

function normalized(data: unknown): Fields {
  const included = new Map<string, Fields>();
  const include = (entity: Entity): string => {
    const fields = flatten(entity.fields) as Fields;
    included.set(entity.urn, {
      ...included.get(entity.urn),
      $type: entity.type,
      entityUrn: entity.urn,
      ...fields,
    });
    return entity.urn;
  };
  const flatten = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(flatten);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, field]) => {
        if (field instanceof Entity) return [`*${key}`, include(field)];
        return Array.isArray(field) && field[0] instanceof Entity
          ? [`*${key}`, field.map(include)]
          : [key, flatten(field)];
      }),
    );
  };
  return { data: flatten(data), included: new Dice(included.size).shuffle([...included.values()]) };
}

export const NORMALIZED_TYPE = 'application/vnd.linkedin.normalized+json+2.1';

export function render(data: unknown, accept: string | undefined): unknown {
  return accept === NORMALIZED_TYPE ? normalized(data) : inline(data);
}
