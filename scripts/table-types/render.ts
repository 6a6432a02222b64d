import { readFileSync } from 'node:fs';
import type { ColumnMetadata } from 'kysely';
import type { Db } from '../../core/store/database.js';

export const SCHEMA_FILE = new URL('../../core/store/schema.ts', import.meta.url);
const COLUMN_TYPES_FILE = new URL('../../core/store/column-types.ts', import.meta.url);

const HEADER = `// Generated from the migrated database by \`npm run generate:tables\`. Do not edit it.
import type { Generated, GeneratedAlways } from 'kysely';
import type { ColumnTypes } from './column-types.js';
import type { Json, OptionalJson } from './columns.js';
`;

/** What the driver returns for each of the Postgres types in use. */
const SCALARS: Record<string, string> = {
  bool: 'boolean',
  bytea: 'Buffer',
  float8: 'number',
  int2: 'number',
  int4: 'number',
  int8: 'number',
  text: 'string',
  timestamptz: 'Date',
  uuid: 'string',
  xid: 'string',
};

const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

function sortedByName<Named extends { name: string }>(all: readonly Named[]): Named[] {
  return all.toSorted((one, other) => (one.name < other.name ? -1 : 1));
}

function driverTypeOf(key: string, { dataType }: ColumnMetadata): string {
  // Postgres names an array's type after its element, with an underscore in front.
  const scalar = SCALARS[dataType.replace(/^_/, '')];
  if (!scalar) throw new Error(`${key} is ${dataType}. Give its type in core/store/column-types.ts.`);
  return dataType.startsWith('_') ? `${scalar}[]` : scalar;
}

function columnTypeOf(valueType: string, column: ColumnMetadata): string {
  const { dataType, isNullable, hasDefaultValue, isAutoIncrementing } = column;
  const type = isNullable ? `${valueType} | null` : valueType;
  if (dataType === 'json' || dataType === 'jsonb')
    return isNullable || hasDefaultValue ? `OptionalJson<${type}>` : `Json<${type}>`;
  if (isAutoIncrementing) return `GeneratedAlways<${type}>`;
  return hasDefaultValue ? `Generated<${type}>` : type;
}

/** Returns the text of `core/store/schema.ts` for a migrated database. */
export async function renderTableTypes(db: Db): Promise<string> {
  const keys = readFileSync(COLUMN_TYPES_FILE, 'utf8').match(/(?<=^ {2}')\w+\.\w+(?=':)/gm);
  const unusedKeys = new Set(keys);
  const tables = (await db.introspection.getTables()).filter(({ isView }) => !isView);
  const lines = [HEADER, 'export interface Tables {'];
  for (const table of sortedByName(tables)) {
    lines.push(`  ${camelCase(table.name)}: {`);
    for (const column of sortedByName(table.columns)) {
      const key = camelCase(`${table.name}.${column.name}`);
      const valueType = unusedKeys.delete(key) ? `ColumnTypes['${key}']` : driverTypeOf(key, column);
      if (column.comment) lines.push(`    /** ${column.comment} */`);
      lines.push(`    ${camelCase(column.name)}: ${columnTypeOf(valueType, column)};`);
    }
    lines.push('  };');
  }
  if (unusedKeys.size > 0)
    throw new Error(
      `core/store/column-types.ts names columns that do not exist: ${[...unusedKeys].join(', ')}.`,
    );
  return [...lines, '}\n'].join('\n');
}
