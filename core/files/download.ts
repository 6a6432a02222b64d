export const MEDIA_TYPES = {
  csv: 'text/csv',
  jsonl: 'application/x-ndjson',
  json: 'application/json',
  graphml: 'application/graphml+xml',
  html: 'text/html',
  md: 'text/markdown',
  zip: 'application/zip',
  /** A user's own file, which no browser may open in place. */
  bin: 'application/octet-stream',
};

/** A response that is a file, with no envelope. It is sent as it is made. */
export class Download {
  constructor(
    readonly name: string,
    readonly extension: keyof typeof MEDIA_TYPES,
    readonly parts: Iterable<string | Uint8Array> | AsyncIterable<string>,
    readonly ending: string = extension,
  ) {}
}
