import fc from 'fast-check';
import { AndanteError } from '../../core/errors.js';

/** Pieces that mean something to one parser or another. */
const PIECES = [
  ...'"\'\\,;:=&?#/%()[]{}<>^$ \t\r\n\0é😀\ufeff\u202e',
  ...[
    '%00',
    '%ED%A0%80',
    '%zz',
    '\\u0000',
    '\\ud800',
    '_x0000_',
    '_xD800_',
    '&#0;',
    '__proto__',
    'constructor',
  ],
  ...['null', 'true', '-1', '1e400', '0.5', '9'.repeat(25), '[]', '{}', 'List(', '../'],
];

const edits = fc.array(
  fc.record({
    where: fc.noBias(fc.integer({ min: 0, max: 9999 })),
    removed: fc.constantFrom(0, 0, 1, 1, 2, 8, 40, Infinity),
    piece: fc.constantFrom('', ...PIECES),
    times: fc.constantFrom(1, 1, 1, 1, 2, 300),
  }),
  { minLength: 1, maxLength: 3 },
);

function edited(items, changes, itemsOf) {
  return changes.reduce((all, { where, removed, piece, times }) => {
    const at = Math.floor((all.length * where) / 10_000);
    return [...all.slice(0, at), ...itemsOf(piece.repeat(times)), ...all.slice(at + removed)];
  }, items);
}

/** One of the texts, with a few pieces inserted, replaced or cut off. */
export const mutatedText = (...texts) =>
  fc
    .tuple(fc.constantFrom(...texts), edits)
    .map(([text, changes]) => edited([...text], changes, (piece) => [...piece]).join(''));

/** The same for a file's bytes, so an edit may split a character. */
export const mutatedBytes = (...files) =>
  fc
    .tuple(fc.constantFrom(...files), edits)
    .map(([file, changes]) => Buffer.from(edited([...Buffer.from(file)], changes, Buffer.from)));

/** Returns what a parser returns, or undefined if it throws an error that is meant for users. */
export async function unlessRejected(parse) {
  try {
    return await parse();
  } catch (error) {
    if (error instanceof AndanteError && error.toProblem().statusCode < 500) return undefined;
    throw error;
  }
}

/** Whether Postgres and a JSON response can hold every text and number in a value. */
export function isStorable(value) {
  if (typeof value === 'string') return value.isWellFormed() && !value.includes('\0');
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || value === null || Object.entries(value).flat().every(isStorable);
}

/** Checks a property with a fixed seed. `PROPERTY_SCALE=20` tries twenty times as many cases. */
export const holdsFor = (cases, check, runs) =>
  fc.assert(
    fc.asyncProperty(cases, async (given) => void (await check(given))),
    { seed: 1, numRuns: runs * Number(process.env.PROPERTY_SCALE ?? 1) },
  );
