import { DateTime, Info } from 'luxon';
import { foldText } from '../text.js';
import { anywhere } from '../wording/phrases.js';

const LANGUAGES = 'en de fr es pt it nl sv da nb fi pl cs tr ru uk ro hu el id'.split(' ');
/** An absence that seems longer than this is a date that was misread, or one that has passed. */
const LONGEST_DAYS = 548;
const LONGEST_DAYS_WITHOUT_YEAR = 300;

const TOMORROW = anywhere(
  'tomorrow, (?<!guten )morgen, demain, mañana, amanhã, domani, i ?morgon, jutra, завтра',
);

interface Calendar {
  months: Map<string, number>;
  weekdays: Map<string, number>;
}
let calendar: Calendar | undefined;

/** The names of months and days in each language, from the runtime's own data. Made when first needed. */
function names(): Calendar {
  const numbered = (lists: string[][]): Map<string, number> =>
    new Map(
      lists
        .flatMap((list) =>
          list.map((name, at) => [foldText(name).replace(/\.$|-feira$/, ''), at + 1] as const),
        )
        .reverse(),
    );
  const inDates = (locale: string, month: 'long' | 'short'): string[] => {
    const format = new Intl.DateTimeFormat(locale, { day: 'numeric', month, timeZone: 'UTC' });
    return Array.from(
      { length: 12 },
      (_, at) =>
        format.formatToParts(Date.UTC(2001, at, 15)).find(({ type }) => type === 'month')?.value ?? '',
    );
  };
  calendar ??= {
    months: numbered([
      ...LANGUAGES.flatMap((locale) => [inDates(locale, 'long'), Info.months('long', { locale })]),
      ...['en', 'en-GB', 'de', 'fr', 'nl'].map((locale) => inDates(locale, 'short')),
    ]),
    weekdays: numbered(LANGUAGES.map((locale) => Info.weekdays('long', { locale }))),
  };
  return calendar;
}

export function isNameOfDayOrMonth(word: string): boolean {
  return names().months.has(word) || names().weekdays.has(word);
}

type Reading = [year: string | undefined, month: string | number | undefined, day: string | undefined];

function readingsIn(text: string): Reading[] {
  const all = (pattern: RegExp, read: (...groups: (string | undefined)[]) => Reading[]): Reading[] =>
    [...text.matchAll(pattern)].flatMap(([, ...groups]) => read(...groups));
  const month = (name = ''): number | undefined => names().months.get(name);
  return [
    ...all(/(\d{4})[-/.](\d\d?)[-/.](\d\d?)/g, (year, month, day) => [[year, month, day]]),
    ...all(/(?:(\d{4}) ?[年년] ?)?(\d\d?) ?[月월] ?(\d\d?) ?[日일]/g, (year, month, day) => [
      [year, month, day],
    ]),
    ...all(
      /(?<![\d./-])(\d\d?)([./-])(\d\d?)(?:\2(\d{4}|\d\d))?(?![\d:]|[./-]\d| ?(?:am|pm|uhr|h\b))/g,
      (first, mark, second, year) => {
        if (mark === '-' && !year) return [];
        return mark === '.'
          ? [[year, second, first]]
          : [
              [year, second, first],
              [year, first, second],
            ];
      },
    ),
    ...all(
      /(?<!\d)(\d\d?)(?:st|nd|rd|th|er|e|[.º°o])? ?(?:of |de )?(\p{L}{3,})\.?,?(?: (?:de )?(\d{4}))?/gu,
      (day, name, year) => [[year, month(name), day]],
    ),
    ...all(
      /(\p{L}{3,})\.? (?:the )?(?:\d\d?(?:st|nd|rd|th)? ?[-–] ?)?(\d\d?)(?:st|nd|rd|th)?(?![\d:])(?:,? (\d{4}))?/gu,
      (name, day, year) => [[year, month(name), day]],
    ),
  ];
}

function dateOf([year, month, day]: Reading, today: DateTime): DateTime | undefined {
  const years = year ? [Number(year.padStart(4, '20'))] : [today.year, today.year + 1];
  return years
    .map((one) => (month ? DateTime.utc(one, Number(month), Number(day)) : undefined))
    .find(
      (date) =>
        date?.isValid &&
        date >= today &&
        date <= today.plus({ days: year ? LONGEST_DAYS : LONGEST_DAYS_WITHOUT_YEAR }),
    );
}

/** The last day that a folded text names, from `today` on. Of two readings, as in 03/04, it is the later. */
export function lastDayIn(text: string, today: DateTime): DateTime | undefined {
  const readings = readingsIn(text).filter(([, month]) => month);
  const dates = readings.flatMap((reading) => dateOf(reading, today) ?? []);
  // "March 3 to 7" and "4/10" have readings that lie months beyond the likely one.
  const nearest = DateTime.min(...dates);
  const isAmbiguous = /(?<!\d)\d\d?\/\d\d?/.test(text) && dates.length === 2 && readings.length === 2;
  const likely = dates.filter((date) => !isAmbiguous || !nearest || date <= nearest.plus({ days: 45 }));
  if (readings.length > 0) return DateTime.max(...likely);

  const weekdays = (text.match(/\p{L}+/gu) ?? []).flatMap((word) => names().weekdays.get(word) ?? []);
  const weekday = weekdays.at(-1);
  if (weekday) return today.plus({ days: ((weekday - today.weekday + 6) % 7) + 1 });
  const day = /\bthe (\d\d?)(?:st|nd|rd|th)\b/.exec(text)?.[1];
  if (day)
    return [today, today.plus({ months: 1 })]
      .map(({ year, month }) => DateTime.utc(year, month, Number(day)))
      .find((date) => date.isValid && date >= today);
  return TOMORROW.test(text) ? today.plus({ days: 1 }) : undefined;
}
