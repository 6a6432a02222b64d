import type { ReactNode } from 'react';
import { LONGEST_KEYWORD, MOST_YEARS } from '../../../../core/people/match/rules.js';
import { Input, Select } from '../../ui/form.js';
import { useUrlFilter } from '../../ui/url-filters.js';

type TextFilter = 'skill' | 'title' | 'company' | 'school' | 'location' | 'minYears';

function useTextFilter(name: TextFilter, label: string): [string | undefined, ReactNode] {
  const [text, setText] = useUrlFilter(name);
  const limits =
    name === 'minYears' ? { type: 'number', min: 0, max: MOST_YEARS } : { maxLength: LONGEST_KEYWORD };
  return [
    text.trim() || undefined,
    <Input
      key={name}
      label={label}
      {...limits}
      value={text}
      onChange={({ target }) => setText(target.value)}
    />,
  ];
}

export function useProfileFilters(): [Partial<Record<TextFilter | 'contacted', string>>, ReactNode] {
  const [skill, skillField] = useTextFilter('skill', 'Skill');
  const [title, titleField] = useTextFilter('title', 'Job title');
  const [company, companyField] = useTextFilter('company', 'Employer');
  const [school, schoolField] = useTextFilter('school', 'School');
  const [location, locationField] = useTextFilter('location', 'Location');
  const [minYears, yearsField] = useTextFilter('minYears', 'Minimum years of experience');
  const [contacted, setContacted] = useUrlFilter('contacted');
  return [
    { skill, title, company, school, location, minYears, contacted: contacted || undefined },
    <div key="profile" className="grid tight">
      {[skillField, titleField, companyField, schoolField, locationField, yearsField]}
      <Select
        label="Contacted"
        options={{ '': 'Any', true: 'Yes', false: 'Not yet' }}
        value={contacted}
        onChange={({ target }) => setContacted(target.value)}
      />
    </div>,
  ];
}
