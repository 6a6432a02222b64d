import anyAscii from 'any-ascii';
import { FAMILY_READINGS, JAPANESE_READINGS } from './vocabulary/han-readings.js';

export const isHan = (word: string): boolean => /\p{sc=Han}/u.test(word);

export const latin = (word: string): string =>
  anyAscii(word)
    .toLowerCase()
    .replace(/[^a-z]/g, '');

function tableOf(list: string): Map<string, string[]> {
  return new Map(
    list.split(',').flatMap((entry) => {
      const [forms = '', ...readings] = entry.trim().split(' ');
      return [...forms].map((form) => [form, readings] as const);
    }),
  );
}

const [FAMILY, JAPANESE] = [tableOf(FAMILY_READINGS), tableOf(JAPANESE_READINGS)];

/** One spelling for Satō, Satou and Satoh, and for the "saki" and "zaki" of Kawasaki and Yamazaki. */
function plainJapanese(spelling: string): string {
  return spelling
    .replace(/o(h(?![aeiu])|[ou])/g, 'o')
    .replace(/uu/g, 'u')
    .replace(/g/g, 'k')
    .replace(/tsu|zu/g, 'su')
    .replace(/sh|ch|[zj]/g, 's')
    .replace(/d/g, 't')
    .replace(/[bfp]/g, 'h')
    .replace(/m(?=[hm])/g, 'n');
}

/** Whether the spelling is one reading of each character in turn. */
function spells(spelling: string, [readings, ...rest]: readonly string[][]): boolean {
  if (!readings) return spelling === '';
  return readings.some((one) => spelling.startsWith(one) && spells(spelling.slice(one.length), rest));
}

/** Whether a name in Chinese characters is read as this word. A reading that is not listed is none. */
export function isReadAs(han: string, word: string): boolean {
  const [characters, spelling] = [[...han.replace(/(.)々/gu, '$1$1')], latin(word)];
  const chinese = characters.map((one) => [latin(one), ...(FAMILY.get(one) ?? [])]);
  const japanese = characters.map((one) =>
    (JAPANESE.get(one) ?? (isHan(one) ? [] : [latin(one)])).map(plainJapanese),
  );
  return spells(spelling, chinese) || spells(plainJapanese(spelling), japanese);
}

const VOICED: Record<string, string> = { sh: 'j', ch: 'j', ts: 'z', k: 'g', s: 'z', t: 'd', h: 'b' };
const MOST_READINGS = 48;

/** The listed readings of a name besides pinyin: those of a family name of one character, and the Japanese ones. */
export function readingsOf(han: string): string[] {
  let japanese = [''];
  for (const [index, one] of [...han.replace(/(.)々/gu, '$1$1')].entries()) {
    const plain = JAPANESE.get(one) ?? (isHan(one) ? [] : [latin(one)]);
    // Inside a word a consonant is often voiced, as the "ta" of Tanaka is in Yamada.
    const voiced = plain.map((reading) => reading.replace(/^(sh|ch|ts|[ksth])/, (old) => VOICED[old] ?? old));
    const readings = [...new Set(index === 0 ? plain : [...plain, ...voiced])];
    japanese = japanese.flatMap((start) => readings.map((end) => start + end)).slice(0, MOST_READINGS);
  }
  return [...(FAMILY.get(han) ?? []), ...japanese];
}
