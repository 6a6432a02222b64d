// Which of LinkedIn's companies a user meant. A near miss would give plausible, wrong results, so any doubt goes back to the user.
import { AndanteError, type Choice, forPrograms } from '../errors.js';
import { nameKey } from '../text.js';
import { cleanCompany } from '../wording/company.js';
import { withoutLegalForm } from '../wording/legal-form.js';
import { type CompanyRef, labelOf } from './company.js';

const MOST_OFFERED = 5;

/** The name as it was typed, and then without its legal form and remarks. */
export function searchesFor(name: string): string[] {
  return [...new Set([name, cleanCompany(name) ?? name])];
}

/** If the whole name finds nothing, its first real word may still find candidates. */
export function firstWordOf(name: string): string | undefined {
  return name.split(/[^\p{L}\d]+/u).find((word) => word.length > 2 && !/^the$/i.test(word));
}

export const hasName = (company: Choice, name: string): boolean => nameKey(company.name) === nameKey(name);

/** "Acme GmbH" is "Acme" if no other company is called Acme, but it is never "Acme, Inc.". */
export function certainMatch(name: string, matches: readonly Choice[]): Choice | undefined {
  const exact = matches.filter((match) => hasName(match, name));
  if (exact.length > 0) return exact.length === 1 ? exact[0] : undefined;
  const bareName = withoutLegalForm(name);
  const [only, another] = matches.filter(
    (match) => nameKey(withoutLegalForm(match.name)) === nameKey(bareName),
  );
  if (!only || another) return undefined;
  return nameKey(name) === nameKey(bareName) || hasName(only, bareName) ? only : undefined;
}

export function notIdentified(ref: CompanyRef, candidates: readonly Choice[]): AndanteError {
  const given = `"${labelOf(ref)}"`;
  if (candidates.length === 0)
    return new AndanteError(
      'not_found',
      `No company was found on LinkedIn for ${given}.`,
      forPrograms(
        'Check the spelling, or find it with GET /api/search/companies?keywords=.',
        'Check the spelling, or copy the URL of its page from LinkedIn.',
      ),
    );
  const choices = candidates.slice(0, MOST_OFFERED).map(({ id, name, detail }) => ({ id, name, detail }));
  return new AndanteError(
    'not_found',
    `It is not clear which company on LinkedIn ${given} is.`,
    `Choose one of these: ${choices.map(({ id, name }) => `${name} (${id})`).join(', ')}.`,
    undefined,
    choices,
  );
}
