import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A list that outlives a killed process: each entry is a line of a file, written before it takes effect. */
export class Journal<Entry> {
  entries: Entry[] = [];

  /** With no path it is kept in memory only. Past twice `keep` entries, the oldest go. */
  constructor(
    private readonly path: string | undefined,
    private readonly keep = Infinity,
  ) {
    if (!path) return;
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) return;
    const lines = readFileSync(path, 'utf8').split('\n');
    // What follows the last line break is empty, or was cut short by a crash.
    const wasCut = lines.pop() !== '';
    this.entries = lines.map((line) => JSON.parse(line));
    if (wasCut) this.#rewrite();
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
