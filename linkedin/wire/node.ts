import { LinkedInError } from '../errors.js';

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Stands at every place below a value that should have had fields and is something else. */
const ODD = Symbol('odd');

export function unexpectedShape(what: string): LinkedInError {
  return new LinkedInError('unexpected', `LinkedIn's response lacks ${what}.`);
}

/**
 * A place in a response. It reads the normalized and the inline form alike, by following a starred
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

  /** What an inline response has at its top, and a normalized one under `data`. */
  static of(body: unknown): Node {
    if (!isFields(body) || !Array.isArray(body.included)) return new Node(body, new Map());
    const included = new Map(body.included.filter(isFields).map((entity) => [entity.entityUrn, entity]));
    return new Node(body.data, included);
  }

  get(...path: string[]): Node {
    const value = path.reduce<unknown>((parent, key) => {
      if (!isFields(parent)) return parent === undefined || parent === null ? undefined : ODD;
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

  /** The included entity that has this place's text as its URN. */
  get entity(): Node {
    return this.included(this.text ?? '');
  }

  included(urn: string): Node {
    return new Node(this.#included.get(urn), this.#included);
  }

  get exists(): boolean {
    return this.value !== undefined && this.value !== null && this.value !== ODD;
  }

  /** Whether the field is named at all, if only as null. */
  has(key: string): boolean {
    return isFields(this.value) && (key in this.value || `*${key}` in this.value);
  }

  /** For a place whose emptiness means something. A value of another type there is an error, and is not taken for none. */
  expect(type: 'string' | 'number' | 'boolean' | 'list' | 'fields', what: string): Node {
    const { value } = this;
    const found = Array.isArray(value) ? 'list' : isFields(value) ? 'fields' : typeof value;
    if (value !== undefined && value !== null && found !== type) throw unexpectedShape(what);
    return this;
  }

  /** The one result of a GraphQL response, whatever its name, or all of a REST response. */
  get result(): Node {
    const data = this.get('data');
    return data.exists ? data.get(data.keys[0] ?? '') : this;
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

  /** Null unless it says either. */
  get flag(): boolean | null {
    return typeof this.value === 'boolean' ? this.value : null;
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
