import { foldText } from '../text.js';
import { namesNoEmployer } from './company.js';
import { titleInHeadline } from './headline.js';
import { inTitleCase } from './name-case.js';
import { isEmailOrLink, isFiller } from './non-values.js';
import { isDamaged, settled } from './tidy.js';
import { FORMER, NOT_YET, ROLE, SLOGAN } from './vocabulary/job-words.js';

const ASIDE =
  / ?\((?:[mwfdhx](?: ?\/ ?[mwfdhx])+|all genders|(?:s?he|they)\/[^)]*|[^)]*hiring[^)]*|remote|(?:full|part)[- ]time)\)|,? (?:[-–—] )?(?:we['’]re |we are |now )hiring\b.*| [-–—] hiring\W*$/gi;

export function isSalutation(text: string): boolean {
  return /^(mr|mrs|ms|mx|miss|dr|prof|herr|frau|m|mme|sra?|sig|dott|dhr|mevr|prof\.? dr)\.?$/i.test(text);
}

/** A job title as it would stand in a sentence, or nothing if the text is none. */
export function cleanTitle(given: string | null | undefined): string | undefined {
  return settled(given, (text) => {
    const folded = foldText(text);
    if (isFiller(text) || isSalutation(text) || isDamaged(text) || !/\p{L}/u.test(text)) return undefined;
    if (namesNoEmployer(text) && !ROLE.test(folded) && !/^(freelance|independent) \S/.test(folded))
      return undefined;
    const plain = text.replace(ASIDE, '');
    // Many tools put the whole headline in this column.
    const isHeadline =
      /[|@]| (·|at|bei|chez|presso|bij|hos) | #\p{L}/iu.test(plain) ||
      [FORMER, NOT_YET, SLOGAN].some((words) => words.test(folded));
    const title = isHeadline ? titleInHeadline(plain) : plain;
    return title && !isEmailOrLink(title) ? inTitleCase(title) : undefined;
  });
}
