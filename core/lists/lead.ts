import { z } from 'zod';
import { nameKey } from '../text.js';

const text = z.string().nullable();

const leadDetailsSchema = z
  .object({ email: z.string(), companySlug: z.string(), companyId: z.string(), connectedOn: z.string() })
  .partial();
export type LeadDetails = z.infer<typeof leadDetailsSchema>;

/** What a list says of a person, which comes before what LinkedIn says. */
export interface LeadFacts {
  firstName: string | null;
  lastName: string | null;
  company: string | null;
  title: string | null;
  details: LeadDetails;
  fields: Record<string, string>;
}

export const leadSchema = leadDetailsSchema.extend({
  personId: z.string(),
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
});

const LEGAL_FORMS =
  /([\s,&-]+(inc|llc|llp|ltd|limited|plc|corp|corporation|co|gmbh|ag|kg|se|s\.?a|sas|sarl|s\.?l|b\.?v|n\.?v|oy|ab|as|lda|pty|s\.?p\.?a|s\.?r\.?l)\.?){1,4}$/i;

/** The same for a company's name and its slug, with or without a legal form. */
export function companyKey(name: string): string {
  return nameKey(name.slice(0, 300).replace(LEGAL_FORMS, ''));
}

export function companyInHeadline(headline: string | null): string | undefined {
  return /(?:\sat\s|@)\s*([^|·•,]+)/i.exec(headline ?? '')?.[1]?.trim();
}
