import { nameKey } from '../text.js';
import { ERASED_MARK, ERASED_MEMBER_ID } from '../wording/erased-mark.js';
import { fullName } from '../wording/full-name.js';
import { type Identifiers, idMentionsOf, searchFor } from './id-mentions.js';
import { nameMention, type UniqueName } from './name-mentions.js';

type JsonObject = Record<string, unknown>;

/** The keys by which Andante and LinkedIn say whom a record is about. */
const ID_KEYS = ['personId', 'memberId', 'salesNavId', 'entityUrn'];
const PUBLIC_ID_KEYS = ['publicId', 'publicIdentifier'];

/** These hold the columns of a user's file, which can have any names. */
const COLUMN_KEYS = ['fields', 'details'];

/** These hold the name of someone or something else, however much it looks like the person's. */
const OTHER_NAME_KEY = /^(firstName|lastName|company|companyName|schoolName)$/;

/** A company's page can have the same slug as a person's profile. */
const COMPANY_SLUG_KEY = /^(slug|companySlug|authorSlug|universalName)$/;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Takes one person out of other people's texts and JSON values. It never changes a key. */
export class Redactor {
  /** A regular expression for Postgres that matches at least every value that mentions the person. */
  readonly search: string;
  readonly #withoutIds: (text: string) => string;
  readonly #withoutName: (text: string) => string;

  constructor(
    private readonly person: Identifiers,
    private readonly name?: UniqueName,
  ) {
    const ids = idMentionsOf(person, name ? [fullName(name)] : []);
    const named = name && nameMention(name);
    const inRecord = person.publicId ? [`"public(?:Id|Identifier)": "${searchFor(person.publicId)}"`] : [];
    this.search = [...ids, ...(named ? [named] : [])]
      .map(({ search }) => search)
      .concat(inRecord)
      .join('|');
    this.#withoutIds = (text) => ids.reduce((rest, { redact }) => redact(rest), text);
    this.#withoutName = (text) => named?.redact(text) ?? text;
  }

  /** Drops the person's own record from a list, such as a search's hits, and marks every other mention. */
  value(value: unknown, key = ''): unknown {
    if (typeof value === 'string') return this.#string(value, key);
    if (Array.isArray(value))
      return value
        .filter((item) => !this.#isTheirRecord(item) && !this.#isTheirRecord(item?.person))
        .map((item) => this.value(item, key));
    if (!isObject(value)) return value;
    const isTheirs = !COLUMN_KEYS.includes(key) && this.#isTheirRecord(value);
    const hasTheirName = key === 'search' || key === 'filters' ? this.#isTheirName(value) : false;
    return Object.fromEntries(
      Object.entries(value).map(([name, field]) => {
        const isOwn = isTheirs || (hasTheirName && (name === 'firstName' || name === 'lastName'));
        return [name, isOwn && typeof field === 'string' ? ERASED_MARK : this.value(field, name)];
      }),
    );
  }

  #string(text: string, key: string): string {
    if (COMPANY_SLUG_KEY.test(key)) return text;
    const withoutIds = this.#withoutIds(text);
    if (key === 'connectionOf' && withoutIds !== text) return ERASED_MEMBER_ID;
    return OTHER_NAME_KEY.test(key) ? withoutIds : this.#withoutName(withoutIds);
  }

  #isTheirName({ firstName, lastName }: JsonObject): boolean {
    return this.name !== undefined && nameKey(`${firstName} ${lastName}`) === nameKey(fullName(this.name));
  }

  #isTheirRecord(item: unknown): boolean {
    if (!isObject(item)) return false;
    const hasTheirId = (key: string): boolean =>
      typeof item[key] === 'string' && this.#withoutIds(item[key]) !== item[key];
    // A public id can pass from one member to another, so a member id decides where both have one.
    const mayBeThem = !this.person.memberId || typeof item.memberId !== 'string';
    return (
      ID_KEYS.some(hasTheirId) ||
      (mayBeThem && PUBLIC_ID_KEYS.some((key) => item[key] && item[key] === this.person.publicId))
    );
  }
}
