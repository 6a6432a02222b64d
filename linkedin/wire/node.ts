import { LinkedInError } from '../errors.js';

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function unexpectedShape(what: string): LinkedInError {
  return new LinkedInError('unexpected', `LinkedIn's answer lacks ${what}.`);
}

/**
 * A place in an answer. It reads the normalized and the inline form alike, by following a starred
 * key's pointers into `included`, so lists always come in display order. A missing place is empty.
 */
export class Node {
  readonly #included: ReadonlyMap<unknown, unknown>;

  private constructor(
    readonly value: unknown,
    included: ReadonlyMap<unknown, unknown>,
  ) {
    this.#included = included;
  }

  /** What an inline answer has at its top, and a normalized one under `data`. */
  static of(body: unknown): Node {
    if (!isFields(body) || !Array.isArray(body.included)) return new Node(body, new Map());
    const included = new Map(body.included.filter(isFields).map((entity) => [entity.entityUrn, entity]));
    return new Node(body.data, included);
  }

  get(...path: string[]): Node {
    const value = path.reduce<unknown>((parent, key) => {
      if (!isFields(parent)) return undefined;
      const pointer = parent[`*${key}`];
      if (pointer === undefined || pointer === null) return parent[key];
      return Array.isArray(pointer)
        ? pointer.map((urn) => this.#included.get(urn))
        : this.#included.get(pointer);
    }, this.value);
    return new Node(value, this.#included);
  }

  /** The URN that a starred key points to, even if `included` lacks it. */
  pointer(key: string): string | null {
    return new Node(isFields(this.value) && this.value[`*${key}`], this.#included).text;
  }

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  or(other: Node): Node {
    return this.exists ? this : other;
  }

  get text(): string | null {
    return typeof this.value === 'string' && this.value !== '' ? this.value : null;
  }

  get number(): number | null {
    return typeof this.value === 'number' ? this.value : null;
  }

  get isTrue(): boolean {
    return this.value === true;
  }

  get list(): Node[] {
    return Array.isArray(this.value) ? this.value.map((item) => new Node(item, this.#included)) : [];
  }

  /** The names of the fields that have a value, without pointers' stars and type markers. */
  get keys(): string[] {
    const entries = isFields(this.value) ? Object.entries(this.value) : [];
    return entries.flatMap(([key, value]) =>
      value === null || /^[$_]/.test(key) ? [] : key.replace(/^\*/, ''),
    );
  }

  /** A collection's elements. A collection that is missing is an error, never an empty one. */
  elements(what: string): Node[] {
    const elements = this.get('elements');
    if (!Array.isArray(elements.value)) throw unexpectedShape(what);
    return elements.list;
  }

  /** A text field, or failing that its `multiLocale…` twin, in English if there is one. */
  localized(key: string): string | null {
    const locales = this.get(`multiLocale${key.charAt(0).toUpperCase()}${key.slice(1)}`);
    return this.get(key).text ?? locales.get('en_US').text ?? locales.get(locales.keys[0] ?? '').text;
  }
}
