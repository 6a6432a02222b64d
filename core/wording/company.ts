import { foldText } from '../text.js';
import { withoutLegalForm } from './legal-form.js';
import { inTitleCase } from './name-case.js';
import { isEmailOrLink, isFiller } from './non-values.js';
import { exactly, oneOf, plainWords } from './phrases.js';
import { isDamaged, settled } from './tidy.js';

const ON_THEIR_OWN = `self ?employ…, freelanc(e|er|erin|ing), independent, sole (trader|proprietor…), solopreneur, selbst(st)?ändige?r?, freiberuf…,
  indépendante?, (auto|micro) ?entrepreneur, (à mon|a son) compte, travailleu(r|se) (autonome|indépendante?), autónom[oa], independiente, independente, (por )?(cuenta propia|conta própria),
  (profesional|profissional|trabajadora?|consultora?) (independiente|independente|autónom[oa]|liberal), liber[oa] professionista, lavorator… autonom[oa], zelfstandige?( ondernemer)?, zzp( ?er)?,
  egen ?företagare, egenanställd, frilans…, selvstændig, selvstendig( næringsdrivende)?, yrittäjä, samozatrudni…, własna działalność( gospodarcza)?, osvč, serbest( çalışan| meslek)?,
  фриланс(ер)?, самозанят…, フリーランス, 個人事業主, 自営業, 自由职业者?, 프리랜서, عمل حر`;

/** What stands in a company's place when there is none to name. */
const NO_EMPLOYER = exactly(`
  ${oneOf(ON_THEIR_OWN)}( (and |or )?${oneOf(ON_THEIR_OWN)})*(( \\S+){0,2} (consultant|contractor|professional|…writer|designer|developer|researcher|artist|photographer|journalist|translator|editor|recruiter|coach|advisor|engineer)| work| consulting)?,
  self, me, myself, (my )?own (business|company), private( (practice|company|individual))?, personal( projects?)?, individual, home, remote, consultant, contractor, contract, (full|part) time,
  (company |empresa |entreprise |azienda |strictly )?confiden(tial|cial|tiel|tielle|ziale)( (company|employer|client|jobs|at this time))?, vertraulich, riservat[oa], vertrouwelijk, (under )?nda,
  (an? |in )?stealth( (mode|ai))?(( \\S+)? (start ?up|company|venture))?, (an? )?(undisclosed|unnamed|new)( \\S+)? (company|employer|start ?up|venture), start ?up, coming soon, other,
  (various|multiple|several|diverse)( (companies|clients|employers|organi[sz]ations|firms))?, (currently )?(unemployed|not (working|employed)), (semi )?retired, student, homemaker,
  (on )?(a )?(career break|sabbatical|(maternity|parental) leave), (in )?between (jobs|roles|opportunities), in transition, open ?(to|for) ?(work|(new )?opportunities), job ?seek…,
  (actively |currently )?(looking for|seeking|exploring)( \\S+)* (work|job|role|position|employment|challenges?|opportunit…), (we re |we are |now )?hiring,
  arbeit(s?suchend|slos), (im )?ruhestand, rentner(in)?, elternzeit, retraitée?, sans emploi, en recherche( .*)?, desemplead[oa], jubilad[oa], en búsqueda( .*)?, desempregad[oa], aposentad[oa],
  em busca de .*, disoccupat[oa], (in )?pension…, werkzoekend, gepensioneerd`);

export function namesNoEmployer(text: string): boolean {
  return isFiller(text) || NO_EMPLOYER.test(plainWords(text));
}

/** Before another name of the same company, or of its owner. */
export const OTHER_NAME =
  /(?:^|[ ,(]+)(?:formerly(?: known as)?|previously(?: known as)?|f\/?k\/?a|a\/?k\/?a|now(?= part of)|part of|acquired by|owned by|an? (?:\w+ )?(?:division|subsidiary|brand|member|unit) of|vormals|ehemals|ehem\.|früher|anciennement|anteriormente|voorheen|tidigare|dawniej)[.:]? (?=\S)/i;
export const TRADE_NAME = /[ ,(]+(?:d\/?b\/?a|d\.b\.a\.|t\/a|trading as|doing business as) /i;

/** Where a slogan, a place or a kind of employment begins. */
export const SEPARATOR =
  /\||(?<!\p{L})·|·(?!\p{L})| [-–—~/]+ |[–—] |—|: | \/\/| #(?=\p{L})|(?<=\p{Ll}{4})[.!] (?=We\b|We['’]re|The )/u;
const REMARK =
  /,? an? \p{Lu}.* (company|business|brand)$|, (an?|the|we|your|where) .*|,? (is |we['’]re |we are |now )hiring\b.*|,? (full|part)-time$| (i\. ?[GL]\.|in (gründung|liquidation|liquidazione|administration)|en (liquidation|liquidación)|w likwidacji)$/iu;
export const BRACKETS = / ?[([【][^()[\]]*([)\]】]|$)/g;

const unquoted = (text: string): string => text.replace(/^["“„«'‘]([^"“”«»]+)["”“»'’]$/, '$1');

/** The name alone, still with its legal form. */
export function bareName(text: string): string {
  const withoutRemarks = text.replace(/(?<=[^\s|])( ?[([【][^()[\]]*([)\]】]|$))(?!\p{L})/gu, '');
  const pieces = withoutRemarks.split(SEPARATOR).map((piece) => piece.trim());
  const piece =
    pieces.find((one) => /[\p{L}\d]/u.test(one) && !/^(we['’]re |we are |now )?hiring\W*$/i.test(one)) ?? '';
  const remark = piece.search(OTHER_NAME);
  const name =
    (remark > 0 && !/(^| )(the|a|proud)$/i.test(piece.slice(0, remark)) ? piece.slice(0, remark) : piece)
      .split(TRADE_NAME)
      .at(-1) ?? '';
  return unquoted(name.replace(REMARK, '').replace(/^(?:@ ?|at |[*,;-]+ )|[ ,;:*–-]+$/g, ''));
}

/** A company's name as one would say it, or nothing if the text names none. */
export function cleanCompany(given: string | null | undefined): string | undefined {
  return settled(given, (text) => {
    if (namesNoEmployer(text)) return undefined;
    const name = bareName(text);
    const isPast = /^(ex[- ](?!libris|machina|nihilo)|(formerly|previously) )/.test(foldText(name));
    if (isPast || isDamaged(name) || isEmailOrLink(name) || /^[\d\s+.,/-]{5,}$/.test(name)) return undefined;
    // One word in capitals is a brand. With more, someone's caps lock was on.
    const short = withoutLegalForm(name);
    const isShouted =
      name === name.toUpperCase() && (short.includes(' ') || (short !== name && short.length > 6));
    return (isShouted ? inTitleCase(short) : short).replace(/(?<=^[^.]*\p{Ll}{5})\.$/u, '');
  });
}
