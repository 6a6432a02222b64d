import { AndanteError } from '../errors.js';
import { type JsonPath, type JsonValue, readJsonValues } from './json-values.js';
import { assertWithin } from './limits.js';
import type { Spool, SpooledTable } from './spool.js';

const JSON_START = /^\s*(\{\s*"|\[\s*["{[\]])/;
const JSON_LINES_START = /^\s*\{.*\}[ \t]*[\r\n]\s*\{/;
const MOST_NAMED = 10;

export const beginsLikeJson = (start: string): boolean => JSON_START.test(start);

/** Turns the values of a list's items into rows. A nested value's column is named by its path, as in `company.name`. */
class RecordWriter {
  /** The names of the lists of objects inside records, which fit in no cell. */
  readonly unread = new Set<string>();
  readonly #columns = new Map<string, number>();
  #cells: string[] = [];
  #characters = 0;
  #nameCharacters = 0;

  constructor(private readonly table: SpooledTable) {}

  /** The path begins at the item. An empty one means that the item has ended. */
  take(value: JsonValue, path: JsonPath): void {
    if (typeof value !== 'object') this.#takeScalar(String(value), path);
    if (path.length > 0) return;
    this.table.add({ cells: Array.from(this.#cells, (cell) => cell ?? '') });
    this.#cells = [];
    this.#characters = 0;
  }

  finish(): void {
    if (this.#columns.size > 0) this.table.prependHeader([...this.#columns.keys()]);
  }

  #takeScalar(text: string, path: JsonPath): void {
    const listAt = path.findIndex((key) => typeof key === 'number');
    const keys = listAt < 0 ? path : path.slice(0, listAt);
    // Andante's own exports keep a lead's columns under `fields`.
    const name = keys.slice(keys.length > 1 && keys[0] === 'fields' ? 1 : 0).join('.');
    if (listAt === 0 && path.length === 1) this.#put(Number(path[0]), text);
    else if (listAt < 0 || listAt === path.length - 1)
      this.#put(this.#columnNamed(name || 'profileUrl'), text);
    else if (this.unread.size < MOST_NAMED) this.unread.add(name.slice(0, 100).toWellFormed());
  }

  #columnNamed(name: string): number {
    const known = this.#columns.get(name);
    if (known !== undefined) return known;
    this.#nameCharacters += name.length;
    assertWithin('rowCharacters', this.#nameCharacters);
    return this.#columns.set(name, this.#columns.size).size - 1;
  }

  /** Several values for one column, as from a list of tags, share its cell. */
  #put(column: number, text: string): void {
    const before = this.#cells[column];
    assertWithin('columns', column + 1);
    if (before === text) return;
    this.#characters += text.length + 1;
    assertWithin('rowCharacters', this.#characters);
    this.#cells[column] = before ? `${before}, ${text}` : text;
  }
}

/** Sorts the values of a JSON file into tables: one for each outermost array, and one for JSON Lines. */
class TableSorter {
  readonly #writers = new Map<string, RecordWriter>();
  /** The values outside every array of items, which are one record if the file has no such array. */
  #loose: [JsonValue, JsonPath][] = [];
  #looseCharacters = 0;

  constructor(
    private readonly spool: Spool,
    private readonly isLines: boolean,
  ) {}

  take(value: JsonValue, path: JsonPath): void {
    const listAt = path.findIndex((key) => typeof key === 'number');
    if (this.isLines) this.#writerOf('').take(value, path);
    else if (listAt < 0) this.#takeLoose(value, path);
    else this.#takeListed(value, path, listAt);
  }

  #takeListed(value: JsonValue, path: JsonPath, listAt: number): void {
    const name = path.slice(0, listAt).join('.');
    const inItem = path.slice(listAt + 1);
    // In `{"tags": ["follow-up"]}` the words are not the ids of profiles.
    const isWord = inItem.length === 0 && typeof value !== 'object' && !/[/:]|^AC[ow]A/.test(String(value));
    if (listAt > 0 && isWord && !this.#writers.has(name)) this.#takeLoose(value, path);
    else this.#writerOf(name).take(value, inItem);
  }

  finish(): void {
    if (this.#writers.size === 0) {
      for (const [value, path] of this.#loose) this.#writerOf('').take(value, path);
      this.#writerOf('').take(null, []);
    } else {
      const unread = this.#loose.filter(
        ([value, path]) => typeof path.at(-1) === 'number' || /linkedin\.com\/in\//i.test(String(value)),
      );
      this.#warn(unread.map(([, path]) => path.filter((key) => typeof key === 'string').join('.')));
    }
    for (const writer of this.#writers.values()) writer.finish();
    this.#warn([...this.#writers.values()].flatMap(({ unread }) => [...unread]));
  }

  #warn(names: readonly string[]): void {
    const quoted = [...new Set(names)]
      .slice(0, MOST_NAMED)
      .map((name) => `"${name.slice(0, 100).toWellFormed()}"`);
    if (quoted.length > 0)
      this.spool.warnings.push(
        `The JSON under ${quoted.join(', ')} does not fit in a table and was not read.`,
      );
  }

  #takeLoose(value: JsonValue, path: JsonPath): void {
    if (typeof value === 'object') return;
    this.#looseCharacters += String(value).length + path.join('.').length;
    assertWithin('rowCharacters', this.#looseCharacters);
    this.#loose.push([value, path]);
  }

  #writerOf(name: string): RecordWriter {
    const writer =
      this.#writers.get(name) ?? new RecordWriter(this.spool.addTable({ name: name || undefined }));
    this.#writers.set(name, writer);
    return writer;
  }
}

/** Reads JSON or JSON Lines whose items are URLs, objects or arrays of cells. */
export async function readJsonTables(
  text: AsyncIterable<string>,
  start: string,
  spool: Spool,
): Promise<void> {
  const sorter = new TableSorter(spool, JSON_LINES_START.test(start));
  await readJsonValues(text, {
    onValue(value, path): void {
      assertWithin(
        'rowCharacters',
        path.reduce<number>((sum, key) => sum + String(key).length, 0),
      );
      sorter.take(value, path);
    },
    // An escape such as \u00e9 takes six characters of the file.
    onPending: (characters) => assertWithin('rowCharacters', characters / 6),
    invalid: new AndanteError(
      'invalid_file',
      'The file begins like JSON but is neither JSON nor JSON Lines.',
      'Check that it is not cut short.',
    ),
  });
  sorter.finish();
}
