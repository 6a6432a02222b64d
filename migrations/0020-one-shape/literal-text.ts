// Release 0.1.0 sent braces and brackets as they were typed. Now `{a|b}` is a choice, and `[link]` is a placeholder that holds its lead.

export const nameKey = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const OWNER = oneOf(`
  insert enter add their the contacts? leads? prospects? recipients? candidates? persons? clients? customers? connections? subscriber
  receiver user profile linkedin target current custom hs cs your my own senders? from owner signature ihr dein votre ton tu su seu uw jouw`);
const VALUE = oneOf(`
  first(name)? fname fn givenname forename vorname prenom nombre primeironome nome voornaam fornamn fornavn imie имя (full)?name naam namn navn
  recipient prospect sender signature last(name)? lname surname familyname nachname nom(defamille|complet)? apellidos? sobrenome cognome achternaam
  фамилия nombrecompleto company(name)? nameof(the)?company organi[sz]ation(name)? org(name)? employer(name)? accountname business(name)?
  firm(a|enname)? unternehmen(sname)? (nom(del?)?)?(entreprise|societe) (nombre(de(la)?)?)?empresa azienda bedrijf(snaam)? компания
  (job)?(title|position|role) job occupation designation poste cargo puesto functie headline location city ville stadt ciudad email(address)?`);
/** The names that release 0.2.0 took for one of the variables, as in `[First Name]`. It held such a lead, and so must we. */
const VARIABLE = new RegExp(`^${OWNER}{0,3}${VALUE}(goes)?(here)?$`, 'u');

const WORDS = "\\p{L}[\\p{L}\\p{M}\\d_.:'’ /-]{0,60}?";
const MARKED = new RegExp(
  `(?<!\\{)(?:${[
    '\\{[^{}]*\\}',
    '\\{\\|',
    `[[<【〔［｛]+[%=]{0,2} ?${WORDS} ?%?[\\]>】〕］｝]+(?!\\()`,
    `\\*\\|${WORDS}\\|\\*`,
    `(?<![\\p{L}\\d])(?<mark>%%?|##?|[$]{1,2}|@@?|__)${WORDS}(?<! )\\k<mark>(?![\\p{L}\\d])`,
  ].join('|')})`,
  'gu',
);
const LIQUID = /(\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}|\{\{.*?\}\}|\{%.*?%\})/s;

function standsForVariable(marked: string): boolean {
  const names = marked.split(/[^\p{L}\p{M}\d_.:'’ /-]/u).map(nameKey);
  // In a choice, words such as "job" and "role" are only words.
  const isPlain = (name: string): boolean =>
    marked.includes('|') && !/name|company$|jobtitle|prenom/.test(name);
  return names.some((name) => VARIABLE.test(name) && !isPlain(name));
}

/** A template that renders today as the given one did when it had no choices. */
export function asLiteral(template: string): string {
  const escaped = template
    .split(LIQUID)
    .map((part, index) =>
      index % 2 === 1
        ? part
        : part.replace(MARKED, (marked) =>
            standsForVariable(marked) ? marked : `{% raw %}${marked}{% endraw %}`,
          ),
    );
  // What is left of a choice has a variable in it. Its bars are escaped, so that it goes on holding its leads.
  let openBraces = 0;
  const withoutChoice = (mark: string): string => {
    if (mark === '|') return openBraces > 0 ? '{{ "|" }}' : mark;
    openBraces = Math.max(0, openBraces + (mark === '{' ? 1 : -1));
    return mark;
  };
  return escaped
    .join('')
    .split(LIQUID)
    .map((part, index) => (index % 2 === 1 ? part : part.replace(/[{|}]/g, withoutChoice)))
    .join('');
}
