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

/** In one case throughout, as a program writes it. "Booking.com" is how a company writes its name. */
export function isBareDomain(text: string): boolean {
  return /^([a-z\d-]+\.)+[a-z]{2,24}\.?(\/\S*)?$|^([A-Z\d-]{3,}\.)+(COM|NET|ORG|CO\.[A-Z]{2})$/.test(text);
}

/** Endings that young companies make part of their names. */
const BRAND_DOMAIN = /^[a-z\d]+\.(ai|io|ly|app|dev|fm|gg|sh|so|xyz)$/;

const IDS = [
  /^(?=.*\d)[\d\s+.,/():-]+$|^\d(\.\d+)?e\+\d+$/i,
  /^(?=.*\d)[\da-f-]{16,}$/i,
  /^(urn:|AC[ow]A[\w-]{35}$)/,
  /^\d{4}-\d\d-\d\d[T ][\d:.+-]+ ?(Z|UTC)?$/,
  // A CRM's key, such as 0015g00000XyZabAAF or zcrm_4815162342.
  /^(?=.*\d{5})[\w-]+$|^(?=(.*\d){3})(?=.*[a-z]\d+[a-z])\w{14,}$/i,
];

/** A domain, URL, email, number or id. None of them is a name, a company or a title. */
export function isMachineValue(text: string): boolean {
  if (text.length > 100) return /^(https?:\/\/|www\.)\S*$/i.test(text);
  return (
    (!/\s/.test(text) && isEmailOrLink(text)) ||
    (isBareDomain(text) && !BRAND_DOMAIN.test(text)) ||
    IDS.some((id) => id.test(text))
  );
}

export function isEmailOrLink(text: string): boolean {
  return /[^\s@]@[^\s@]+\.\p{L}{2}|:\/\/|\bwww\.|linkedin\.com/iu.test(text);
}
