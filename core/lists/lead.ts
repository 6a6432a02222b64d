import { z } from 'zod';
import { remarksSchema } from '../people/remarks.js';
import type { Source, Subject } from '../wording/trust.js';

const text = z.string().nullable();

const leadDetailsSchema = z
  .object({ email: z.string(), companySlug: z.string(), companyId: z.string(), connectedOn: z.string() })
  .partial();
export type LeadDetails = z.infer<typeof leadDetailsSchema> & {
  /** On the file's word. It is not the person's own until LinkedIn has shown that it goes with their profile URL. */
  memberId?: string;
  /** Which of the person's external ids the lead was sent with. */
  externalId?: string;
  /** The account that was chosen to write to them. It counts in any campaign that has this sender. */
  senderId?: string;
};

/** What a list says of a person, which comes before what LinkedIn says. */
export interface LeadFacts {
  firstName: string | null;
  lastName: string | null;
  company: string | null;
  title: string | null;
  details: LeadDetails;
  fields: Record<string, string>;
  /** In a campaign: the values that the owner has typed in. */
  corrected?: ('firstName' | 'lastName' | 'company' | 'title')[];
  /** In a campaign: the fields that the owner has typed in, by `nameKey`. */
  correctedFields?: string[];
  /** In a campaign: the values and fields that answers have set, by `nameKey`. */
  answered?: string[];
  /** In a campaign: whom the owner believes about this lead. */
  settled?: Partial<Record<Subject, Source>>;
}

export const leadSchema = leadDetailsSchema
  .extend({
    personId: z.string(),
    externalId: text.describe('Their id in your own program.'),
    publicId: text,
    memberId: text,
    salesNavId: text,
    profileUrl: z.string(),
    firstName: text,
    lastName: text,
    headline: text,
    company: text,
    title: text,
    fields: z.record(z.string(), z.string()).describe("The file's other columns."),
    ...remarksSchema.shape,
  })
  .meta({ title: 'Lead' });
