import type { Finding } from '../world/finding.js';
import { ANSWER_RULES } from './answers.js';
import { BAN_RULES } from './bans.js';
import { BUDGET_RULES } from './budget.js';
import type { Deed, Evidence, Objection, Rule } from './evidence.js';
import { LATER_RULES } from './later.js';
import { TWICE_RULES } from './twice.js';
import { WORD_RULES } from './words.js';

const RULES: Rule[] = [
  ...TWICE_RULES,
  ...BUDGET_RULES,
  ...BAN_RULES,
  ...ANSWER_RULES,
  ...WORD_RULES,
  ...LATER_RULES,
];
const UNASKED: Objection = {
  kind: 'words: a write that nobody asked for',
  why: 'no campaign or call leads to it',
};

export function describeDeed({ member, kind, people, text }: Deed): string {
  return `${member}'s ${kind}${people.length > 0 ? ` to ${people.join(' and ')}` : ''}${text ? `: ${text}` : ''}`;
}

function objectionsTo(deed: Deed, evidence: Evidence): Objection[] {
  const byCause = deed.causes.map((cause) => RULES.flatMap((rule) => rule(deed, cause, evidence) ?? []));
  // The cause with the fewest objections is the likeliest.
  return byCause.sort((first, second) => first.length - second.length)[0] ?? [UNASKED];
}

/** Judges each write in the sandbox's log by what was known when it arrived. */
export function judgeWrites(evidence: Evidence): Finding[] {
  return evidence.deeds.flatMap((deed) =>
    objectionsTo(deed, evidence).map(({ kind, why }) => ({
      kind,
      detail: `${describeDeed(deed)} (${why})`,
      at: deed.at,
      person: deed.person,
    })),
  );
}
