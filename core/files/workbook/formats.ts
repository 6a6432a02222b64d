import { DAY } from '../../time.js';
import { assertWithin } from '../limits.js';
import type { Archive } from './archive.js';
import { readSupportingPart } from './parts.js';

const DATE = 'yyyy-mm-dd';

/** Those that a workbook names by number alone (ECMA-376, 18.8.30). A date that goes by the reader's country is ISO. */
const BUILT_IN: Record<number, string> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  5: '$#,##0;($#,##0)',
  6: '$#,##0;($#,##0)',
  7: '$#,##0.00;($#,##0.00)',
  8: '$#,##0.00;($#,##0.00)',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: `${DATE} hh:mm`,
  32: 'h:mm',
  33: 'h:mm:ss',
  37: '#,##0;(#,##0)',
  38: '#,##0;(#,##0)',
  39: '#,##0.00;(#,##0.00)',
  40: '#,##0.00;(#,##0.00)',
  41: '#,##0;(#,##0)',
  42: '$#,##0;($#,##0)',
  43: '#,##0.00;(#,##0.00)',
  44: '$#,##0.00;($#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: '##0.0E+0',
  ...Object.fromEntries([14, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58].map((id) => [id, DATE])),
};

const DAYS_TO_1970 = 25_569;
const DAYS_TO_1904 = 1462;

/** A number as a cell of this style shows it, and its time if it shows as a date. */
export type ShowNumber = (stored: string, style: number) => { text: string; time?: string };

async function formatsOfStyles(archive: Archive): Promise<(string | undefined)[]> {
  const own = new Map<number, string | undefined>();
  const ids: number[] = [];
  await readSupportingPart(archive, 'xl/styles.xml', ({ name, parent, attributes }) => {
    if (name === 'numFmt' && parent === 'numFmts')
      assertWithin('numberFormats', own.set(Number(attributes.numFmtId), attributes.formatCode).size);
    if (name === 'xf' && parent === 'cellXfs')
      assertWithin('supportingItems', ids.push(Number(attributes.numFmtId)));
  });
  return ids
    .map((id) => own.get(id) ?? BUILT_IN[id])
    .map((code) => (/^(general|@)$/i.test(code ?? '') ? undefined : code?.slice(0, 255)));
}

export async function numberFormatsOf(archive: Archive, countsFrom1904: boolean): Promise<ShowNumber> {
  const [{ format, isDateFormat }, codes] = await Promise.all([import('numfmt'), formatsOfStyles(archive)]);
  return (stored, style) => {
    const [code, number] = [codes[style], Number(/^\d{4}-/.test(stored) ? daysAt(stored) : stored)];
    if (!Number.isFinite(number)) return { text: stored };
    // Excel keeps 15 digits, and stores 17. A narrow column's rounding is not copied: it would spoil a phone number.
    const plain = { text: /^\d{4}-|^\d+$/.test(stored) ? stored : String(Number(number.toPrecision(15))) };
    if (!code) return plain;
    try {
      if (!isDateFormat(code)) return { text: format(code, number).replace(/ {2,}/g, ' ') };
      const days =
        number + (countsFrom1904 && !/^\d{4}-/.test(stored) && !/\[[hms]+\]/i.test(code) ? DAYS_TO_1904 : 0);
      const time = new Date(Math.round(((days - DAYS_TO_1970) * DAY) / 1000) * 1000)
        .toISOString()
        .slice(0, 19);
      return { text: format(code, days), time };
    } catch {
      // A format that only its own program understands.
      return plain;
    }
  };
}

/** Some programs store a date as ISO text. */
function daysAt(iso: string): number {
  return Date.parse(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso) / DAY + DAYS_TO_1970;
}
