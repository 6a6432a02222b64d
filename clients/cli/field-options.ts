import { readFileSync } from 'node:fs';
import { Option } from 'commander';
import { fromText } from '../../api/contract/json-types.js';
import { textOf } from '../../core/files/encoding.js';
import { parseYaml } from '../../core/files/yaml.js';
import type { Field } from './catalog/catalog.js';

// How a field of a route looks on the command line, and how its value is read from there.

/** `--url` and `--version` already have a meaning in every command. */
const FLAGS: Record<string, string> = { q: 'search', url: 'linkedin-url', version: 'if-version' };

export function flagOf(name: string): string {
  return FLAGS[name] ?? name.replace(/Id$/, '').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

const isSwitch = ({ types }: Field): boolean =>
  types.includes('boolean') && types.every((type) => type === 'boolean' || type === 'null');

const isRepeatable = ({ items }: Field): boolean => items !== undefined && !items.types.includes('object');

const takesJson = (field: Field): boolean =>
  field.types.includes('object') || (field.types.includes('array') && !isRepeatable(field));

function placeholderOf(field: Field): string {
  if (takesJson(field)) return 'json';
  if (field.name.endsWith('Id')) return 'id';
  return field.types.includes('number') || field.types.includes('integer') ? 'number' : 'value';
}

export function helpOf(field: Field): string {
  const choices = (field.items ?? field).choices;
  const isOnlyChoices = field.items !== undefined || !field.types.includes('boolean');
  const hasPlainDefault = field.default !== undefined && typeof field.default !== 'object';
  return [
    // The client encodes the path itself.
    field.description?.replace('percent-encoded ', ''),
    choices && `One of: ${(isOnlyChoices ? choices : ['true', 'false', ...choices]).join(', ')}.`,
    takesJson(field) && 'JSON, YAML, or @FILE.',
    hasPlainDefault && !isSwitch(field) && `Default: ${field.default}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The option of a field, and after it any `--no-` form, which turns a switch off or clears a stored value. */
export function optionsOf(
  field: Field,
  flag: string,
  { isEdit }: { isEdit: boolean },
): [Option, ...Option[]] {
  if (isSwitch(field)) {
    const off = new Option(`--no-${flag}`, `The opposite of --${flag}.`);
    return [new Option(`--${flag}`, helpOf(field)), off.hideHelp(!isEdit && field.default !== true)];
  }
  const help = isRepeatable(field) ? `${helpOf(field)} Can be repeated.`.trim() : helpOf(field);
  const option = new Option(`--${flag} <${placeholderOf(field)}>`, help).makeOptionMandatory(
    field.isRequired,
  );
  if (isRepeatable(field))
    option.argParser((text, earlier: unknown) => (Array.isArray(earlier) ? [...earlier, text] : [text]));
  return isEdit && field.types.includes('null')
    ? [option, new Option(`--no-${flag}`, 'Clear the stored value.')]
    : [option];
}

export function readValue(field: Field, given: string | string[] | boolean): unknown {
  if (typeof given === 'boolean') return isSwitch(field) ? given : null;
  if (Array.isArray(given)) return given.map((text) => fromText(text, field.items ?? field, parseYaml));
  const text = takesJson(field) && given.startsWith('@') ? textOf(readFileSync(given.slice(1))) : given;
  return fromText(text, field, parseYaml);
}
