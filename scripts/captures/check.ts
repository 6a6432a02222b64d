/** Right values that are only compared, whatever their types. */
export type Fields = Record<string, unknown>;

/** An entry of a folder's index.json. */
export interface Recording {
  file: string;
  request: string;
  status: number;
  expect: unknown;
}

export interface Check {
  request: RegExp;
  /** Throws on a difference. Each check names the shape that it expects; a wrong one fails it. */
  verify(body: unknown, expected: unknown, recording: Recording): void;
}
