import { REDACTED, Secret } from './secret.js';

const DEEPEST = 8;
const LONGEST_TEXT = 20_000;

/** Tried on a key without its case and separators. Postgres quotes a row in `detail`, and Kysely a query in `node`. */
const SECRET_KEY =
  /liat$|^lia$|jsessionid|cookie|authorization|passw(or)?d|secret|token|(api|encryption)key|(proxy|webhook|database)url|^(url|detail|where|node)$/;

const INLINE_SECRETS: [RegExp, string][] = [
  [
    /(?<!\bthe (?=cookies: [a-z]+ ))\b((?:set-)?cookies?|(?:proxy-)?authorization)(\\?["']?\s{0,3}[:=]\s{0,3})[^\r\n]+/gi,
    `$1$2${REDACTED}`,
  ],
  [
    /(li_at?|jsessionid|passw(?:or)?d|secret|token|api[_-]?key|proxy[_-]?url)(\\?["']?\s{0,3}[:=]\s{0,3})(?:\\?"[^"\r\n]{0,2000}"|[^\s;,&]+)/gi,
    `$1$2${REDACTED}`,
  ],
  [/\b(Bearer|Basic) (?![a-z]+\b[.,]?(?:\s|$))[\w+/=.~-]{8,}/g, `$1 ${REDACTED}`],
  [/\b(?:AQE[\w-]{16,}|ajax:\d{6,}|(?:voy|whsec)_[\w+/=-]{8,})/g, REDACTED],
  [/\b([a-z][a-z\d]{1,12}:\/\/)[^\s/]{1,500}@/gi, `$1${REDACTED}@`],
];

const URL_WITH_PATH = /\b(https?:\/\/[^\s/?"']{1,300})[/?][^\s"']+/gi;
const PUBLIC_URL =
  /^https?:\/\/(([\w-]+\.)*linkedin\.com\/[^?#]*|[^/?]+(\/([a-z]{1,15}([-.][a-z]{1,15})*)?)+)$/;
/** How a refusal names the field at fault, which may well be called `secret`. */
const FIELD_AT_FAULT = /^(body|query|path|headers)(\.[\w-]{1,50}){1,32}: /;

function withoutInlineSecrets(text: string): string {
  return INLINE_SECRETS.reduce(
    (clean, [pattern, replacement]) => clean.replace(pattern, replacement),
    text.slice(0, LONGEST_TEXT),
  );
}

/** No URL keeps its path: a webhook's is its credential, and a profile's names a person. */
export function redactText(text: string): string {
  return withoutInlineSecrets(text).replace(URL_WITH_PATH, `$1/${REDACTED}`);
}

/** For an error that goes back to the caller, who must be able to tell which field and which address it means. */
export function redactReply(message: string): string {
  const [field = ''] = FIELD_AT_FAULT.exec(message) ?? [];
  const cause = withoutInlineSecrets(message.slice(field.length));
  return (
    field +
    cause.replace(URL_WITH_PATH, (url, origin) => (PUBLIC_URL.test(url) ? url : `${origin}/${REDACTED}`))
  );
}

/** A copy that is safe to log. An error keeps its message, stack and cause, each filtered. */
export function redact(value: unknown, ancestors: readonly object[] = []): unknown {
  if (typeof value === 'string') return redactText(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (value instanceof Secret || ArrayBuffer.isView(value)) return REDACTED;
  if (value instanceof URL) return redactText(value.href);
  if (ancestors.length >= DEEPEST || ancestors.includes(value)) return '[nested]';

  const within = [...ancestors, value];
  if (Array.isArray(value)) return value.slice(0, 100).map((item) => redact(item, within));
  const fields =
    value instanceof Error
      ? { ...value, type: value.name, message: value.message, stack: value.stack, cause: value.cause }
      : value;
  return Object.fromEntries(
    Object.entries(fields).map(([key, field]) => [
      key,
      SECRET_KEY.test(key.toLowerCase().replace(/[\W_]/g, '')) ? REDACTED : redact(field, within),
    ]),
  );
}
