/** Text that is already in Rest.li form. */
export class Encoded {
  constructor(readonly text: string) {}
}

export type RestliValue =
  Encoded | string | number | boolean | undefined | readonly RestliValue[] | { [key: string]: RestliValue };

/** `encodeURIComponent` leaves alone the brackets and the quote that Rest.li gives a meaning to. */
function encodeText(text: string): string {
  return text === ''
    ? "''"
    : encodeURIComponent(text.toWellFormed()).replace(
        /[()']/g,
        (mark) => `%${mark.charCodeAt(0).toString(16)}`,
      );
}

function pairs(object: Record<string, RestliValue>, separator: string): string[] {
  return Object.entries(object).flatMap(([key, value]) =>
    value === undefined ? [] : `${encodeText(key)}${separator}${encodeRestli(value)}`,
  );
}

export function encodeRestli(value: RestliValue): string {
  if (value instanceof Encoded) return value.text;
  if (Array.isArray(value)) return `List(${value.map(encodeRestli).join(',')})`;
  if (typeof value === 'object') return `(${pairs(value as Record<string, RestliValue>, ':').join(',')})`;
  return encodeText(String(value));
}

/** Encodes once. `URLSearchParams` would also escape the structure, which LinkedIn refuses. */
export function encodeQuery(parameters: Record<string, RestliValue>): string {
  return pairs(parameters, '=').join('&');
}
