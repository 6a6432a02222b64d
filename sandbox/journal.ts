import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A write that a crash or a full disk cut short has no line break, so the next entry continues its line. */
function lastEntryOf(line: string): object[] {
  for (let start = line.indexOf('{'); start >= 0; start = line.indexOf('{', start + 1)) {
    try {
      return [JSON.parse(line.slice(start))];
    } catch {
      // The entry that was written whole begins further on, if there is one.
    }
  }
  return [];
}

/** Returns the entries that were written whole. The others never took effect. */
export function readJournal<Entry>(path: string): Entry[] {
  return readFileSync(path, 'utf8').split('\n').slice(0, -1).flatMap(lastEntryOf) as Entry[];
}

/** A list that outlives a killed process: each entry is a line of a file, written before it takes effect. */
export class Journal<Entry> {
  entries: Entry[] = [];

  /** With no path it is kept in memory only. Past twice `keep` entries, the oldest are removed. */
  constructor(
    private readonly path: string | undefined,
    private readonly keep = Infinity,
  ) {
    if (!path) return;
    mkdirSync(dirname(path), { recursive: true });
    if (existsSync(path)) this.entries = readJournal(path);
  }

  add(entry: Entry): void {
    if (this.path) appendFileSync(this.path, `${JSON.stringify(entry)}\n`);
    if (this.entries.push(entry) <= 2 * this.keep) return;
    this.entries = this.entries.slice(-this.keep);
    this.#rewrite();
  }

  revise(revised: (entry: Entry) => Entry): void {
    this.entries = this.entries.map(revised);
    this.#rewrite();
  }

  #rewrite(): void {
    if (!this.path) return;
    writeFileSync(`${this.path}.new`, this.entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    renameSync(`${this.path}.new`, this.path);
  }
}
