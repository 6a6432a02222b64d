import { AndanteError } from '../errors.js';

/** What a file of any format may expand to. A small file can describe a huge one, so its size on disk is no guide. */
const LIMITS = {
  rows: { most: 1_048_576, of: 'rows' },
  columns: { most: 1000, of: 'columns' },
  cells: { most: 20_000_000, of: 'cells, counting the empty ones in each row' },
  characters: { most: 300_000_000, of: "characters, counting a column's name with each of its values" },
  rowCharacters: { most: 100_000, of: 'characters in one row' },
  nesting: { most: 100, of: 'levels of nesting' },
  tables: { most: 200, of: 'sheets or lists' },
  zipEntries: { most: 10_000, of: 'files in it' },
  unpackedMb: { most: 500, of: 'MB of unpacked sheets' },
  sharedTextMb: { most: 200, of: 'MB of unpacked shared text' },
  supportingMb: { most: 50, of: 'MB of unpacked links or styles' },
  supportingItems: { most: 250_000, of: 'links or styles' },
  numberFormats: { most: 1000, of: 'number formats' },
  smallFileCharacters: { most: 1_000_000, of: 'characters' },
  yamlTokens: { most: 100_000, of: 'words and punctuation marks' },
  yamlAliases: { most: 100, of: 'uses of a YAML alias' },
};
export type Limit = keyof typeof LIMITS;

export function mostOf(limit: Limit): number {
  return LIMITS[limit].most;
}

export function limitError(limit: Limit): AndanteError {
  const { most, of } = LIMITS[limit];
  return new AndanteError(
    'too_large',
    `The file has more than ${most.toLocaleString('en')} ${of}.`,
    'Split the file, or remove the data that you do not need.',
  );
}

export function assertWithin(limit: Limit, count: number): void {
  if (count > LIMITS[limit].most) throw limitError(limit);
}
