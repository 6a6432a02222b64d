import { nameKey } from '../text.js';
import { ENGLISH_NICKNAMES } from './vocabulary/english-nicknames.js';
import { NICKNAMES } from './vocabulary/nicknames.js';

let fullNames: Map<string, Set<string>> | undefined;

/** The names that each one may stand for, itself among them if it is a full name. Made when first needed. */
function fullNamesOf(name: string): ReadonlySet<string> | undefined {
  if (!fullNames) {
    fullNames = new Map();
    for (const group of `${ENGLISH_NICKNAMES},${NICKNAMES}`.split(',')) {
      const forms = group.split('/').map(nameKey);
      for (const form of forms) fullNames.set(form, (fullNames.get(form) ?? new Set()).add(forms[0] ?? ''));
    }
  }
  return fullNames.get(nameKey(name));
}

export function isGivenName(word: string): boolean {
  return fullNamesOf(word) !== undefined;
}

export function areFormsOfOneName(first: string, second: string): boolean {
  return [...(fullNamesOf(first) ?? [])].some((name) => fullNamesOf(second)?.has(name));
}

/** Whether the tables list it as a name in its own right. */
export function isFullName(name: string): boolean {
  return isNicknameOf(name, name);
}

export function isNicknameOf(nickname: string, name: string): boolean {
  return fullNamesOf(nickname)?.has(nameKey(name)) ?? false;
}
