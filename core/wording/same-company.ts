import { nameKey } from '../text.js';
import { BRACKETS, bareName, cleanCompany, OTHER_NAME, SEPARATOR, TRADE_NAME } from './company.js';
import { withoutLegalForm } from './legal-form.js';
import { plainWords } from './phrases.js';
import { tidied } from './tidy.js';

/** All that is known to name one company. */
export interface CompanyNames {
  names: readonly (string | null | undefined)[];
  slug?: string | null;
  id?: string | null;
}

const COMMON_FORMS =
  /([\s,&-]+(inc|llc|llp|ltd|limited|plc|corp|corporation|co|gmbh|ag|kg|se|s\.?a|sas|sarl|s\.?l|b\.?v|n\.?v|oy|ab|as|lda|pty|s\.?p\.?a|s\.?r\.?l)\.?){1,4}$/i;

/** The key under which a ban is stored. Stored keys are compared with it, so it must never change. */
export function companyKey(name: string): string {
  return nameKey(name.slice(0, 300).replace(COMMON_FORMS, ''));
}

/** The present name, and any former name, trade name or owner that the text gives. */
function namesIn(text: string): string[] {
  const remarks = [...(text.match(BRACKETS) ?? []), ...text.replace(BRACKETS, '').split(SEPARATOR)].map(
    (remark) => remark.replace(/^[ ([【]+|[ )\]】]+$/g, ''),
  );
  const others = remarks.flatMap((remark, index) => [
    ...remark.split(OTHER_NAME).slice(1),
    ...(TRADE_NAME.test(` ${remark}`) ? ` ${remark}`.split(TRADE_NAME) : []),
    /(?:^|,? )an? (.+) (?:company|business|brand)$/i.exec(remark)?.[1] ?? '',
    (text.includes(`(${remark}`) || index > 0
      ? /^(?:ex|now|antes|già)[- ](?!hiring)(.+)/i.exec(remark)?.[1]
      : '') ?? '',
  ]);
  return [text, cleanCompany(text) ?? '', ...others].map((name) => bareName(name.trim())).filter(Boolean);
}

function wordsOf(name: string): string[] {
  return plainWords(withoutLegalForm(name, true).replace(/(?<=\p{L})(\.com|['’](?=s\b))/gu, ''))
    .replace(/^(the|die|der|das|le|la|les|el|il|de|het) (?=.{3})/, '')
    .replace(/(?<=.) (and|und|et|y|e|en|och|og|i|n|и)(?= .)/g, '')
    .replace(/(?<=.{3})( (company|group|gruppe|groupe|holdings?))+$/, '')
    .split(' ');
}

const spellingsOf = (name: string): string[] => [name, name.replace(/[äöü]/gi, (letter) => `${letter}e`)];

function wordLists({ names, slug }: CompanyNames): string[][] {
  return [...names, slug?.replaceAll('-', ' ')]
    .flatMap((name) => (name ? namesIn(tidied(name)) : []))
    .flatMap(spellingsOf)
    .map(wordsOf);
}

/** Two companies are one if they share a key. A name that only begins like another, or nearly is it, shares none. */
export function companyKeys(company: CompanyNames): string[] {
  const whole = [...company.names, company.slug, company.id].map((name) => companyKey(name ?? ''));
  return [...new Set([...whole, ...wordLists(company).map((words) => words.join(''))])].filter(Boolean);
}

export function isSameCompany(first: CompanyNames, second: CompanyNames): boolean {
  const keys = companyKeys(first);
  return companyKeys(second).some((key) => keys.includes(key));
}

/** Wider, for what people call their employer: "Heronway" or "HF" for Heronway Freight. */
export function mayBeSameCompany(first: CompanyNames, second: CompanyNames): boolean {
  const shortens = (short: string[], long: string[]): boolean =>
    long.some((_, at) => long.slice(0, at + 1).join('') === short.join('')) ||
    (short.length > 1 && ` ${long.join(' ')} `.includes(` ${short.join(' ')} `)) ||
    (long.length > 1 &&
      short[0] === long.flatMap((word) => (/^(of|for|the|de|fur)$/.test(word) ? [] : word[0])).join(''));
  const others = wordLists(second);
  return (
    isSameCompany(first, second) ||
    wordLists(first).some((one) => others.some((other) => shortens(one, other) || shortens(other, one)))
  );
}
