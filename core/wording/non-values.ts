import { foldText } from '../text.js';
import { exactly, plainWords } from './phrases.js';

/** In any language's Excel or Sheets. */
const SPREADSHEET_ERROR =
  /^(#[¡¿]?[\p{L}\d/_. ]{2,20}[!?]|#(n[/.]?[advb]|i\/t|н\/д|yok|saknas|error|puuttuu)|#{3,}|err:\d{3})$/u;
const MACHINE_BLANK = exactly(`
  null, nil, undefined, nan, nat, none, n/a, n\\.a\\.?, \\\\n, \\[object object\\], loading\\.+,
  [(<[](null|blank|empty|none|na|n/a|not set|unknown|not provided)[)>\\]], [-–—_?.*/ ]*, \\[\\], \\{\\}`);

const FILLER = exactly(`
  n a, na, n d, n v, k a, s o, s n, tbd, tba, tbc, todo, xx+, 0+, true, false, error, empty, blank, missing,
  unknown, unspecified, undisclosed, anonymous, redacted, deleted, removed, placeholder, test, asdf…, lorem ipsum,
  not (available|applicable|found|provided|specified|set|known|listed|given|disclosed|sure),
  no (data|value|name|company|employer|title|info…|results?), (unknown|test|deleted) (user|company|name|member),
  (first|last|full|given|company|sur) ?name, name, company, (job )?title, vorname, nachname, prénom, fnu, lnu,
  (linkedin|private) (member|user|mitglied), (membre|miembro|usuario|utilisateur|utente|membro) (d[eio] )?linkedin,
  unbekannt, keine?( angaben?)?, nicht (bekannt|verfügbar|angegeben), inconnue?, aucune?, néant,
  non (renseignée?|disponible|disponibile|specificato|communiqué), desconocid[oa], ningun[oa], sin (datos|nombre|empresa),
  no (disponible|aplica), desconhecid[oa], nenhuma?, não (informado|disponível|se aplica), sconosciut[oa], nessun[oa],
  onbekend, geen, n v t, nvt, okänd, ukjent, ukendt, brak( danych)?, nieznan[ya], bilinmiyor, неизвестно, нет( данных)?, н д,
  不明, なし, 未知, 无, 無, 없음`);

/** What a spreadsheet or a program leaves where it has no value. True of any column. */
export function isBlank(text: string): boolean {
  if (text.length > 30) return false;
  const folded = foldText(text).trim();
  return SPREADSHEET_ERROR.test(folded) || MACHINE_BLANK.test(folded);
}

/** That, or what a person types for a name, company or title that they do not have. */
export function isFiller(text: string): boolean {
  return isBlank(text) || /^=[A-Z]/.test(text) || FILLER.test(plainWords(text));
}

export function isEmailOrLink(text: string): boolean {
  return /[^\s@]@[^\s@]+\.\p{L}{2}|:\/\/|\bwww\.|linkedin\.com/iu.test(text);
}
