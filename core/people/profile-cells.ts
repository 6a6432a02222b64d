import type { Columns } from '../files/tabular.js';
import { mainPosition } from '../wording/main-position.js';
import type { Education, Position, Profile } from './person.js';

export interface WithProfile {
  profile?: Profile | null;
  profileReadAt?: Date | null;
}

/** Names of schools and skills have commas of their own. */
const listed = (items: readonly (string | null)[] = []): string => items.filter(Boolean).join('; ');

function describeEducation({ schoolName, degreeName, fieldOfStudy }: Education): string {
  const studied = [degreeName, fieldOfStudy].filter(Boolean).join(', ');
  return schoolName && studied ? `${schoolName} (${studied})` : (schoolName ?? studied);
}

function startOf({ start }: Partial<Position> = {}): string | undefined {
  if (!start) return undefined;
  return start.month ? `${start.year}-${String(start.month).padStart(2, '0')}` : String(start.year);
}

const companyUrlOf = ({ companyId }: Partial<Position> = {}): string | undefined =>
  companyId ? `https://www.linkedin.com/company/${companyId}` : undefined;

/** A stored profile as a spreadsheet's columns. The prefix keeps them apart from a user's own. */
export const PROFILE_COLUMNS: Columns<WithProfile> = [
  ['linkedinTitle', ({ profile }) => mainPosition(profile)?.title],
  ['linkedinCompany', ({ profile }) => mainPosition(profile)?.companyName],
  ['linkedinCompanyUrl', ({ profile }) => companyUrlOf(mainPosition(profile))],
  ['linkedinJobSince', ({ profile }) => startOf(mainPosition(profile))],
  ['linkedinSummary', ({ profile }) => profile?.summary],
  ['linkedinIndustry', ({ profile }) => profile?.industry],
  ['linkedinSchools', ({ profile }) => listed(profile?.educations.map(describeEducation))],
  ['linkedinSkills', ({ profile }) => listed(profile?.skills.map(({ name }) => name))],
  ['linkedinEmail', ({ profile }) => profile?.contact?.email],
  ['linkedinPhones', ({ profile }) => listed(profile?.contact?.phones)],
  ['linkedinWebsites', ({ profile }) => listed(profile?.contact?.websites.map(({ url }) => url))],
  ['linkedinTwitter', ({ profile }) => listed(profile?.contact?.twitter)],
  ['linkedinAddress', ({ profile }) => profile?.contact?.address],
  ['linkedinIncomplete', ({ profile }) => listed(profile?.incomplete)],
  ['profileReadAt', ({ profileReadAt }) => profileReadAt],
];
