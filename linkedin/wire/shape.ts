import { parseStream } from './stream.js';

const DEEPEST = 100;
const LARGEST_CHARACTERS = 1_000_000;

/** LinkedIn's own vocabulary, which a parser needs and which says nothing about anyone. */
const FIELD = /^[*$_]{0,2}[a-z][a-zA-Z\d_]{0,80}$/;
const TYPE = /^(com\.linkedin|proto\.sdui)\.[a-zA-Z\d.]{1,200}$/;
const CONSTANT = /^[A-Z][A-Z\d_]{1,60}$/;
const HOLDS_CONSTANT = /(type|types|state|distance|format|categories|disabledFeature|code)$/i;
const IS_NAME = /name$|identifier$/i;
const STREAM_MARK = /^\$(undefined|[L@]?[\da-f]{1,6})?$/;
const URN_PART = /urn:li:[a-zA-Z_]+:|(?:activity|ugcPost|share):|[(),:]|[^(),:]+/g;
const ADDRESS = /^https:\/\/www\.linkedin\.com\/(in|company|school)\/([^/?#]+)/;
const COUNTS = ['start', 'count', 'total', 'totalResultCount', 'nextStart', 'status'];

/** Gives the same stand-in for the same value, so that pointers still find their entities. */
class StandIns {
  readonly #numbers = new Map<string, number>();
  /** Some responses are keyed by a slug. */
  readonly names = new Set<string>();

  #numberOf(value: string): number {
    if (!this.#numbers.has(value)) this.#numbers.set(value, this.#numbers.size + 1);
    return this.#numbers.get(value) as number;
  }

  id(id: string): string {
    const number = String(this.#numberOf(id));
    if (/^AC[ow]A[\w-]{35}$/.test(id)) return id.slice(0, 4) + number.padStart(35, 'A');
    return /^\d+$/.test(id) ? `1${number.padStart(Math.min(id.length, 19) - 1, '0')}` : `id-${number}`;
  }

  text(text: string, field: string): string {
    if (text === '' || TYPE.test(text)) return text;
    if (CONSTANT.test(text) && (HOLDS_CONSTANT.test(field) || text.startsWith('DISTANCE_'))) return text;
    if (/^(urn:li|activity|ugcPost):/.test(text))
      return text.replace(URN_PART, (part) =>
        /[(),:]$|^headless$|^[A-Z]{2,20}(_[A-Z]{2,20}){1,6}$/.test(part) ? part : this.id(part),
      );
    const [, page, slug] = ADDRESS.exec(text) ?? [];
    if (slug) return `https://www.linkedin.com/${page}/${this.id(slug)}`;
    if (/^https?:\/\//.test(text)) return `https://example.invalid/${this.#numberOf(text)}`;
    return /^(AC[ow]A[\w-]{35}|\d+)$/.test(text) ? this.id(text) : `text ${this.#numberOf(text)}`;
  }

  key(key: string): string {
    const isOwn = FIELD.test(key) && !this.names.has(key.toLowerCase()) && !/\d{4}/.test(key);
    return isOwn ? key : this.text(key, '');
  }
}

function replaced(value: unknown, field: string, standIns: StandIns, isStream: boolean, depth = 0): unknown {
  const inner = (child: unknown, name: string): unknown =>
    replaced(child, name, standIns, isStream, depth + 1);
  if (typeof value === 'string')
    return isStream && STREAM_MARK.test(value) ? value : standIns.text(value, field);
  if (typeof value === 'number')
    return COUNTS.includes(field) ? value : 10 ** (Math.abs(value).toFixed().length - 1);
  if (typeof value !== 'object' || value === null) return value;
  if (depth > DEEPEST) return null;
  if (Array.isArray(value)) return value.map((item) => inner(item, field));
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [standIns.key(key), inner(child, key)]),
  );
}

/** A response with every name, id, text and number replaced, which its parser takes or refuses as it does the response. */
export function shapeOf(body: unknown): unknown {
  const standIns = new StandIns();
  try {
    if (typeof body === 'string')
      return [...parseStream(body)]
        .map(([id, line]) => `${id}:${JSON.stringify(replaced(line, '', standIns, true))}\n`)
        .join('')
        .slice(0, LARGEST_CHARACTERS);
    const { length } = JSON.stringify(body ?? null, (key, value) => {
      if (typeof value === 'string' && IS_NAME.test(key)) standIns.names.add(value.toLowerCase());
      return value;
    });
    return length > LARGEST_CHARACTERS ? null : replaced(body ?? null, '', standIns, false);
  } catch (error) {
    // It is nested past the stack.
    if (error instanceof RangeError) return null;
    throw error;
  }
}
