import { z } from 'zod';

const text = z.string().nullable();

/** The ways LinkedIn names one person. At least one is present. */
export const personRefSchema = z.object({
  /** The part after `/in/`: decoded, in NFC, lower case. */
  publicId: text.optional(),
  /** Starts with `ACoA`; case matters. */
  memberId: text.optional(),
  /** Starts with `ACwA`; case matters. */
  salesNavId: text.optional(),
});
export type PersonRef = z.infer<typeof personRefSchema>;

export const IDS = ['memberId', 'salesNavId', 'publicId'] as const;

export const idsOf = (one: PersonRef): string[] =>
  IDS.flatMap((name) => (one[name] ? `${name} ${one[name]}` : []));

export const degreeSchema = z
  .literal([1, 2, 3])
  .nullable()
  .describe('Distance from the account: 3 is third or beyond, null is unknown.');
export type Degree = z.infer<typeof degreeSchema>;

/** What a search hit, a sidebar or a connection list shows of a person without a profile read. */
export const personCardSchema = z.object({
  publicId: text,
  memberId: text,
  firstName: text,
  lastName: text,
  headline: text,
  location: text,
  degree: degreeSchema,
});
export type PersonCard = z.infer<typeof personCardSchema>;

/** A stored person, as events and replies mention them. */
export const aboutPersonSchema = z
  .object({
    personId: z.string(),
    name: z.string(),
    headline: text,
    publicId: text,
    memberId: text,
    profileUrl: z.string(),
  })
  .meta({ title: 'AboutPerson' });
export type AboutPerson = z.infer<typeof aboutPersonSchema>;

const yearMonth = z
  .object({ year: z.number(), month: z.number().nullable() })
  .meta({ title: 'YearMonth' })
  .nullable();

export const positionSchema = z.object({
  title: text,
  companyName: text,
  companyId: text,
  employmentType: text,
  location: text,
  description: text,
  start: yearMonth,
  end: yearMonth,
  current: z.boolean(),
});
export type Position = z.infer<typeof positionSchema>;

const educationSchema = z.object({
  schoolName: text,
  degreeName: text,
  fieldOfStudy: text,
  start: yearMonth,
  end: yearMonth,
});
export type Education = z.infer<typeof educationSchema>;

const skillSchema = z.object({ name: z.string(), endorsements: z.number().nullable() });
export type Skill = z.infer<typeof skillSchema>;

const contactSchema = z.object({
  email: text,
  phones: z.array(z.string()),
  websites: z.array(z.object({ url: z.string(), label: text })),
  twitter: z.array(z.string()),
  address: text,
  birthday: z.object({ month: z.number(), day: z.number() }).nullable(),
});
export type Contact = z.infer<typeof contactSchema>;

const PROFILE_SECTIONS = ['positions', 'educations', 'skills', 'languages', 'contact'] as const;
export type ProfileSection = (typeof PROFILE_SECTIONS)[number];

export const profileSchema = personCardSchema.extend({
  memberId: z.string(),
  summary: text,
  industry: text,
  pictureUrl: text,
  followers: z.number().nullable(),
  connections: z.number().nullable(),
  invitationPending: z.boolean().nullable().describe('Whether the account has an open invitation to them.'),
  emailRequired: z
    .boolean()
    .nullable()
    .default(null)
    .describe('Whether LinkedIn asks for their email address before it accepts an invitation.'),
  positions: z.array(positionSchema),
  educations: z.array(educationSchema),
  skills: z.array(skillSchema),
  languages: z.array(z.string()),
  contact: contactSchema.nullable().describe('Read only on request.'),
  incomplete: z
    .array(z.enum([...PROFILE_SECTIONS, 'location', 'followers', 'endorsements']))
    .describe(
      'The parts that LinkedIn did not return in full. If such a part is empty, its content is unknown.',
    ),
});
export type Profile = z.infer<typeof profileSchema>;

export function profileUrl({ publicId, memberId, salesNavId }: PersonRef): string {
  const id = publicId ?? memberId;
  return id
    ? `https://www.linkedin.com/in/${encodeURIComponent(id)}`
    : `https://www.linkedin.com/sales/lead/${salesNavId}`;
}

/** Lists show one display name. A later profile read replaces this guess at its parts. */
export function splitName(name: string | null): Pick<PersonCard, 'firstName' | 'lastName'> {
  const [, firstName = null, lastName] = /^\s*(\S+)\s*(.*)$/s.exec(name ?? '') ?? [];
  return { firstName, lastName: lastName?.trim() || null };
}
