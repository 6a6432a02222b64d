import type { ReactNode } from 'react';
import {
  hasProfileRules,
  type MatchRules,
  MOST_YEARS,
  PROFILE_PARTS,
  type ProfilePart,
  type ProfileRules,
  thresholdsOf,
} from '../../../../core/people/match/rules.js';
import { Input, TextArea, type Values } from '../../ui/form.js';

const PROFILE_FIELDS: Record<ProfilePart, { label: string; placeholder: string }> = {
  skills: { label: 'Skills', placeholder: 'Python, Go' },
  titles: { label: 'Job titles', placeholder: 'data engineer' },
  companies: { label: 'Employers', placeholder: 'Acme' },
  schools: { label: 'Schools', placeholder: 'Leeds' },
};

const FIELDS = ['groups', 'exclude', ...PROFILE_PARTS, 'minYears'];

/** Commas, semicolons and line breaks all separate keywords. Quotation marks around one are not part of it. */
const keywordsIn = (text = ''): string[] =>
  text.split(/[,;，、\r\n]/).flatMap(
    (word) =>
      word
        .trim()
        .replace(/^["“](.*)["”]$/, '$1')
        .trim() || [],
  );

export const hasChangedMatch = (values: Values): boolean => FIELDS.some((name) => values.changed(name));

function profileRulesIn(values: Values, stored: ProfileRules = {}): ProfileRules {
  const lists = PROFILE_PARTS.map((part) => {
    const keywords = values.changed(part) ? keywordsIn(values.text(part)) : stored[part];
    return [part, keywords?.length ? keywords : undefined];
  });
  return { ...Object.fromEntries(lists), minYears: values.number('minYears') };
}

/** Null if there are no rules. What the fields do not show, such as a weight, stays as it is stored. */
export function matchIn(values: Values, stored: MatchRules | null = null): MatchRules | null {
  if (!hasChangedMatch(values)) return stored;
  const groups = values.lines('groups').map(
    (line) =>
      stored?.groups.find(({ keywords }) => keywords.join(', ') === line) ?? {
        keywords: keywordsIn(line),
        weight: 1,
        required: false,
      },
  );
  const exclude = values.changed('exclude') ? keywordsIn(values.text('exclude')) : (stored?.exclude ?? []);
  const profile = profileRulesIn(values, stored?.profile);
  const hasProfile = hasProfileRules({ profile });
  if (groups.length === 0 && exclude.length === 0 && !hasProfile) return null;
  const rules = { ...stored, groups, exclude, profile: hasProfile ? profile : undefined };
  // The form cannot edit scores, so a threshold that the remaining rules cannot reach is reset to its default.
  const { follow, lead, most } = thresholdsOf(rules);
  return lead > most || follow > lead ? { ...rules, leadScore: undefined, followScore: undefined } : rules;
}

export function MatchFields({ stored }: { stored?: MatchRules | null }): ReactNode {
  return (
    <>
      <div className="grid">
        <TextArea
          label="Must match"
          name="groups"
          path="match.groups"
          placeholder={'engineer, developer\nsenior, lead'}
          hint="The headline must contain at least one keyword from every line. Separate keywords with commas."
          defaultValue={stored?.groups.map(({ keywords }) => keywords.join(', ')).join('\n')}
        />
        <TextArea
          label="Must not match"
          name="exclude"
          path="match.exclude"
          placeholder="recruiter, student"
          hint="The headline must contain none of these. Separate keywords with commas or line breaks."
          defaultValue={stored?.exclude.join(', ')}
        />
      </div>
      <p className="soft">
        The rules below apply to the full profile, including past jobs. A lead must match at least one keyword
        in each field that you fill in.
      </p>
      <div className="grid tight">
        {PROFILE_PARTS.map((part) => (
          <Input
            key={part}
            name={part}
            path={`match.profile.${part}`}
            {...PROFILE_FIELDS[part]}
            defaultValue={stored?.profile?.[part]?.join(', ')}
          />
        ))}
        <Input
          label="Minimum years of experience"
          name="minYears"
          path="match.profile.minYears"
          type="number"
          min={0}
          max={MOST_YEARS}
          step="any"
          defaultValue={stored?.profile?.minYears}
        />
      </div>
    </>
  );
}
