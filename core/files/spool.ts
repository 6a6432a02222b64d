import { writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { storableText } from '../text.js';
import { assertWithin } from './limits.js';
import { lengthOf, type Row } from './row.js';

const BLOCK_CHARACTERS = 1_000_000;
/** Roughly what an empty row or cell adds to a block. */
const OVERHEAD = 10;

/** A text file's rows, a workbook's sheet, or a list in a JSON file. */
export interface Table {
  /** The name of the sheet or list. A text file's table has none. */
  readonly name: string | undefined;
  readonly isHidden: boolean;
  readonly rowCount: number;
  /** By column, how many cells have a value. */
  readonly filled: readonly number[];
  /** They can be read any number of times. */
  rows(): AsyncIterable<Row>;
}

export interface OpenedFile {
  readonly tables: readonly Table[];
  readonly characters: number;
  /** What was left out of the file, for the import's report. */
  readonly warnings: string[];
}

const cleanCell = (cell: string): string => cell && storableText(cell).replace(/\r\n?/g, '\n').trim();

export class SpooledTable implements Table {
  rowCount = 0;
  readonly filled: number[] = [];
  readonly #blockPaths: string[] = [];
  #header: Row | undefined;
  #block: Row[] = [];
  #blockSize = 0;

  constructor(
    private readonly spool: Spool,
    readonly name: string | undefined,
    readonly isHidden: boolean,
  ) {}

  add(given: Row): void {
    const row = this.#counted(given);
    this.#block.push(row);
    this.#blockSize += lengthOf(row) + OVERHEAD * (row.cells.length + 1);
    if (this.#blockSize > BLOCK_CHARACTERS) this.flush();
  }

  /** For a format whose column names are known only at its end. */
  prependHeader(cells: string[]): void {
    this.#header = this.#counted({ cells });
  }

  /** Writes synchronously, because the parsers hand over their rows in callbacks that cannot wait. */
  flush(): void {
    if (this.#block.length === 0) return;
    const path = this.spool.nextPath();
    writeFileSync(path, JSON.stringify(this.#block));
    this.#blockPaths.push(path);
    this.#block = [];
    this.#blockSize = 0;
  }

  async *rows(): AsyncGenerator<Row> {
    if (this.#header) yield this.#header;
    for (const path of this.#blockPaths) yield* JSON.parse(await readFile(path, 'utf8')) as Row[];
    yield* this.#block;
  }

  #counted(given: Row): Row {
    const characters = lengthOf(given);
    assertWithin('rowCharacters', characters);
    const cells = given.cells.map(cleanCell);
    while (cells.at(-1) === '') cells.pop();
    assertWithin('columns', cells.length);

    const cellsBefore = this.rowCount * this.filled.length;
    this.rowCount++;
    for (let column = 0; column < cells.length; column++)
      this.filled[column] = (this.filled[column] ?? 0) + (cells[column] ? 1 : 0);
    this.spool.countRow(this.rowCount * this.filled.length - cellsBefore, characters);
    return { ...given, cells };
  }
}

/**
 * Every format's rows pass through here on their way to disk, beside the upload. So all formats have the same
 * limits, a file is rejected before anything of it is stored, and its size does not decide how much memory it takes.
 */
export class Spool implements OpenedFile {
  readonly tables: SpooledTable[] = [];
  readonly warnings: string[] = [];
  characters = 0;
  #rows = 0;
  #cells = 0;
  #blocks = 0;

  constructor(private readonly path: string) {}

  addTable({ name, isHidden = false }: { name?: string; isHidden?: boolean } = {}): SpooledTable {
    this.tables.at(-1)?.flush();
    const table = new SpooledTable(this, name && cleanCell(name.slice(0, 100)), isHidden);
    assertWithin('tables', this.tables.push(table));
    return table;
  }

  countRow(cells: number, characters: number): void {
    this.#rows++;
    this.#cells += cells;
    this.characters += characters;
    assertWithin('rows', this.#rows);
    assertWithin('cells', this.#cells);
    assertWithin('characters', this.characters);
  }

  nextPath(): string {
    return `${this.path}.${this.#blocks++}`;
  }
}
