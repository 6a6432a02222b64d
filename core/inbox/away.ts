import { DateTime } from 'luxon';
import { foldText } from '../text.js';
import { isNameOfDayOrMonth, lastDayIn } from './away-date.js';
import { ABSENT, AUTOMATIC, COURTESY, GREETING, NOTICE, PERSONAL } from './away-words.js';

export interface Absence {
  /** The last day that the message names, as `2027-03-15`, whether of the absence or of the return. */
  lastDay: string | null;
}

const LONGEST_NOTICE = 1500;

/** A dot after a number or an abbreviation ends no sentence. */
const SENTENCE_END =
  /(?<!\d|\b(?:mrs?|ms|dr|fr|hr|tel|jan|feb|aug|sept?|oct|okt|nov|de[cz]))\.(?:\s+|$)|(?<=\d)\.\s+(?=(?:i|we|please|for|if|je|ich|bitte|in|por|para|en)\b)|[!;\n。！]+/;

const CLAUSE_END = /, | [-–—] | (?:and|but|so|und|aber|et|mais|y|pero|e|mas|ma|maar|och|men) /;

const isNotice = (text: string): boolean =>
  [ABSENT, NOTICE, AUTOMATIC, COURTESY, GREETING].some((words) => words.test(text));
const isHardlyMoreThanDate = (clause: string): boolean =>
  (clause.match(/\p{L}{3,}/gu) ?? []).filter((word) => !isNameOfDayOrMonth(word)).length < 2;

function isBoilerplate(sentence: string, isAtAnEnd: boolean): boolean {
  if (ABSENT.test(sentence) || NOTICE.test(sentence))
    return sentence
      .split(CLAUSE_END)
      .every((clause) => isNotice(clause) || isHardlyMoreThanDate(clause) || clause.includes('@'));
  const isGreeting = GREETING.test(sentence);
  const rest = sentence.replace(GREETING, '').replace(/^\P{L}+/u, '');
  const words = (text: string): number => text.match(/\p{L}+/gu)?.length ?? 0;
  const afterName = isGreeting ? rest.replace(/^[^,]{0,30}, */, '') : rest;
  if ([rest, afterName].some((text) => COURTESY.test(text) && words(text.replace(COURTESY, '')) < 2))
    return true;
  return words(rest) <= (isGreeting || isAtAnEnd ? 3 : 0);
}

/** For a message that is known to be automatic, as by LinkedIn's marker. `zone` is the reader's. */
export function absenceIn(text: string, sentAt: Date, zone = 'utc'): Absence {
  const today = DateTime.fromJSDate(sentAt, { zone }).setZone('utc', { keepLocalTime: true }).startOf('day');
  const withoutContacts = foldText(text.slice(0, LONGEST_NOTICE)).replace(
    /\S+@\S+|https?:\S+|\+\d[\d ()./-]{6,}/g,
    ' ',
  );
  return { lastDay: lastDayIn(withoutContacts, today)?.toISODate() ?? null };
}

/**
 * The absence that a message announces, if it is unmistakably an away message: it says that its writer
 * is away, and nothing but what such notices say. In doubt it is a reply, and this gives nothing.
 */
export function awayMessage(text: string, sentAt: Date, zone = 'utc'): Absence | undefined {
  if (text.length > LONGEST_NOTICE) return undefined;
  const folded = foldText(text).replace(/[^\S\n]+/g, ' ');
  const sentences = folded
    .split(SENTENCE_END)
    .map((sentence) => sentence.trim())
    .filter(Boolean);
  const isAbsent = sentences.some((sentence) => ABSENT.test(sentence));
  const absence = absenceIn(text, sentAt, zone);
  if (/[?？¿؟]/.test(text)) return undefined;
  const isPersonal = PERSONAL.test(folded);
  if (AUTOMATIC.test(folded) && (isAbsent || (!isPersonal && (absence.lastDay || NOTICE.test(folded)))))
    return absence;
  if (!isAbsent || isPersonal) return undefined;
  // A name may follow the closing words.
  const closing = sentences.findLastIndex(
    (sentence, at) => at > 0 && (GREETING.test(sentence) || COURTESY.test(sentence)),
  );
  const isAllBoilerplate = sentences.every((sentence, at) =>
    isBoilerplate(sentence, closing > 0 && at > closing),
  );
  const isFormal = absence.lastDay !== null || NOTICE.test(folded) || /out of (the )?office/.test(folded);
  return isAllBoilerplate && isFormal ? absence : undefined;
}
