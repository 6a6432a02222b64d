import { crc32 } from 'node:zlib';

/** Roughly how much of a file's text is in memory at a time. */
const CHARACTERS_HELD = 10_000_000;
/** Even an empty row takes memory. */
const LEAST_PER_ROW = 200;

interface Grouping<Row> {
  /** The size of the whole file. */
  characters: number;
  largestGroup: number;
  keyOf(row: Row): string;
}

/**
 * Yields the rows that share a key together, wherever they are in the file, and in the file's order. A large file is read
 * several times, each time for a share of the keys, so that it never has to fit in memory.
 */
export async function* groupedRows<Row extends { characters: number }>(
  rows: AsyncIterable<Row>,
  { characters, largestGroup, keyOf }: Grouping<Row>,
): AsyncGenerator<Row[]> {
  const passes = Math.ceil(characters / CHARACTERS_HELD);
  for (let pass = 0; pass < passes; pass++) {
    const groups = new Map<string, Row[]>();
    let held = 0;
    for await (const row of rows) {
      const key = keyOf(row);
      if (crc32(key) % passes !== pass) continue;
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      if (group.push(row) === largestGroup) yield group.splice(0);
      held += Math.max(row.characters, LEAST_PER_ROW);
      // A few very long groups, or very many tiny rows, can make a share much larger than planned.
      if (held > 2 * CHARACTERS_HELD) {
        yield* drained(groups);
        held = 0;
      }
    }
    yield* drained(groups);
  }
}

function drained<Row>(groups: Map<string, Row[]>): Row[][] {
  const filled = [...groups.values()].filter((group) => group.length > 0);
  groups.clear();
  return filled;
}
