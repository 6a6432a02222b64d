import { fullName } from '../wording/full-name.js';
import { type Position, type Profile, profileUrl } from './person.js';

function dateOf(date: Position['start']): string | undefined {
  return date ? [date.year, date.month?.toString().padStart(2, '0')].filter(Boolean).join('-') : undefined;
}

/** A profile in the JSON Resume format, which has no nulls. */
export function jsonResume(profile: Profile): string {
  const { contact } = profile;
  const resume = {
    basics: {
      name: fullName(profile),
      label: profile.headline,
      summary: profile.summary,
      image: profile.pictureUrl,
      email: contact?.email,
      phone: contact?.phones[0],
      url: contact?.websites[0]?.url,
      location: { address: profile.location },
      profiles: [{ network: 'LinkedIn', username: profile.publicId, url: profileUrl(profile) }],
    },
    work: profile.positions.map((one) => ({
      name: one.companyName,
      position: one.title,
      location: one.location,
      summary: one.description,
      startDate: dateOf(one.start),
      endDate: dateOf(one.end),
    })),
    education: profile.educations.map((one) => ({
      institution: one.schoolName,
      studyType: one.degreeName,
      area: one.fieldOfStudy,
      startDate: dateOf(one.start),
      endDate: dateOf(one.end),
    })),
    skills: profile.skills.map(({ name }) => ({ name })),
    languages: profile.languages.map((language) => ({ language })),
  };
  return JSON.stringify(resume, (_key, value) => value ?? undefined, 2);
}
