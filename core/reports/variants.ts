import { z } from 'zod';

export const comparisonSchema = z.object({
  stepId: z.string(),
  measure: z.enum(['accepted', 'replied']).describe("An invitation's variants are judged by acceptance."),
  leader: z
    .string()
    .nullable()
    .describe('The variant with the best rate so far. Null if the best variants are tied.'),
  pValue: z
    .number()
    .describe('The probability that chance alone gives this large a difference from the closest variant.'),
  significant: z.boolean().describe('Whether `pValue` is under 0.05.'),
});
export type Comparison = z.infer<typeof comparisonSchema>;

interface VariantResult {
  stepId: string;
  variant: string;
  sent: number;
  accepted: number;
  replied: number;
  /** Null unless it is an invitation's. */
  acceptanceRate: number | null;
}

interface Tally {
  hits: number;
  of: number;
}

const LEVEL = 0.05;

/** Fisher's exact test, two-sided. Unlike a z-test, it holds for the few replies of a new campaign. */
function chanceOfDifference(first: Tally, second: Tally): number {
  const hits = first.hits + second.hits;
  const [fewest, most] = [Math.max(0, hits - second.of), Math.min(hits, first.of)];
  // The logarithm of each share of the hits that `first` could have had, relative to that of the fewest.
  const logs = [0];
  for (let own = fewest; own < most; own++) {
    const ratio = ((first.of - own) * (hits - own)) / ((own + 1) * (second.of - hits + own + 1));
    logs.push((logs.at(-1) ?? 0) + Math.log(ratio));
  }
  const [seen = 0, peak] = [logs[first.hits - fewest], logs.reduce((high, log) => Math.max(high, log))];
  const weigh = (some: number[]): number => some.reduce((sum, log) => sum + Math.exp(log - peak), 0);
  return weigh(logs.filter((log) => log <= seen + 1e-7)) / weigh(logs);
}

function compareStep(stepId: string, variants: VariantResult[]): Comparison[] {
  const measure = variants.some(({ acceptanceRate }) => acceptanceRate !== null) ? 'accepted' : 'replied';
  const [best, ...rivals] = variants
    .map((one) => ({ variant: one.variant, hits: one[measure], of: one.sent, rate: one[measure] / one.sent }))
    .sort((first, second) => second.rate - first.rate);
  if (!best || rivals.length === 0) return [];
  // Among more variants one leads by luck more often (Bonferroni's correction).
  const pValue = Math.min(1, rivals.length * Math.max(...rivals.map((one) => chanceOfDifference(best, one))));
  const leader = rivals.some(({ rate }) => rate === best.rate) ? null : best.variant;
  return [{ stepId, measure, leader, pValue, significant: pValue < LEVEL }];
}

/** For each step of which several variants were sent, whether one does better than all the others by more than chance. */
export function compareVariants(variants: readonly VariantResult[]): Comparison[] {
  return [...new Set(variants.map(({ stepId }) => stepId))].flatMap((id) =>
    compareStep(
      id,
      variants.filter(({ stepId }) => stepId === id),
    ),
  );
}
