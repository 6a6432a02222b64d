import { readFileSync } from 'node:fs';

export const inputBytes = (name) => readFileSync(new URL(`../fixtures/inputs/${name}`, import.meta.url));
export const inputText = (name) => inputBytes(name).toString('utf8');

/** The samples of one kind, each with its right result. */
export const samples = (kind) =>
  JSON.parse(inputText('index.json')).files.filter((file) => file.kind === kind);
