import { AndanteError } from '../errors.js';
import { type NewStep, positionsOf, type Step, variantsOf, withIds } from '../outreach/sequence.js';
import { fingerprintOf } from '../version.js';

// A lead never gets a step twice, and a step is known by its id. A file need not have ids, so this works out which of its
// steps are those that the campaign already has. Where that is a guess about a text, it refuses.

interface Placed<Kind extends NewStep = NewStep> {
  position: string;
  step: Kind;
}

/** The stored step of each given one, by the given one's position. */
type Matches = Map<string, Placed<Step>>;

const textsOf = ({ step }: Placed): string[] => variantsOf(step).map(({ text }) => text.trim());
const hasText = (placed: Placed): boolean => textsOf(placed).length > 0;

/** What a step says or tests. A wait or a visit has nothing that tells it from another. */
function contentOf(placed: Placed): string | undefined {
  const { step } = placed;
  if (hasText(placed)) return fingerprintOf(textsOf(placed).sort());
  if (step.type === 'branch') return fingerprintOf(step.if);
  return 'name' in step ? step.name : undefined;
}

function hasSameContent(first: Placed, second: Placed): boolean {
  return contentOf(first) !== undefined && contentOf(first) === contentOf(second);
}

/** The share of their words that two steps have in common. */
function likenessOf(first: Placed, second: Placed): number {
  const wordsOf = (placed: Placed): Set<string> =>
    new Set(
      textsOf(placed)
        .join(' ')
        .toLowerCase()
        .match(/\p{Script=Han}|[\p{L}\p{N}]+/gu),
    );
  const ours = wordsOf(first);
  const theirs = wordsOf(second);
  const shared = [...ours].filter((word) => theirs.has(word)).length;
  return shared / Math.max(1, ours.size + theirs.size - shared);
}

/** Names the stretch of the sequence that each step lies in, by the last step before it that `idOf` knows. */
function stretchesOf(
  steps: readonly Placed[],
  idOf: (placed: Placed) => string | undefined,
): Map<Placed, string> {
  let last = '';
  return new Map(
    steps.map((placed) => {
      const stretch = `${last} ${placed.position.replace(/\d+/g, '')}`;
      last = idOf(placed) ?? last;
      return [placed, stretch];
    }),
  );
}

function assertDistinctIds(given: readonly Placed[]): void {
  const twice = given.find(
    ({ step }, index) => step.id && given.findIndex((one) => one.step.id === step.id) < index,
  );
  if (twice)
    throw new AndanteError(
      'invalid_request',
      `Step ${twice.position} has the id "${twice.step.id}", which an earlier step also has.`,
      'Give each step its own id, or none.',
    );
}

/** A step for which a wrong match could send someone the same message again, in the same or other words. */
function findUnclear(
  stored: readonly Placed<Step>[],
  given: readonly Placed[],
  sure: Matches,
  all: Matches,
): Placed | undefined {
  const unsureGiven = given.filter((one) => hasText(one) && !sure.has(one.position));
  const unsureStored = stored.filter((one) => hasText(one) && ![...sure.values()].includes(one));
  const isRemoved = (one: Placed<Step>): boolean => ![...all.values()].includes(one);
  const keptCopy = given.find(
    (one) => hasText(one) && unsureStored.some((old) => isRemoved(old) && hasSameContent(old, one)),
  );
  return (
    keptCopy ??
    unsureGiven.find((one) => {
      const candidates = unsureStored.filter(({ step }) => step.type === one.step.type);
      const match = all.get(one.position);
      if (!match) return candidates.length > 0;
      return candidates.some((other) => isRemoved(other) || likenessOf(one, other) > likenessOf(one, match));
    })
  );
}

function withMatchedIds(steps: readonly NewStep[], matches: Matches): NewStep[] {
  const identified: NewStep[] = withIds(steps, (_step, position) => matches.get(position)?.step.id ?? '');
  for (const { step } of positionsOf(identified)) step.id ||= null;
  return identified;
}

/**
 * Gives each step of a file the id of the stored step that it is, or null if it is new. `idsByName` has the stored id for each
 * id that the file has used before.
 */
export function matchSteps(
  campaign: { steps: readonly Step[]; hasBegun: boolean; idsByName: ReadonlyMap<string, string> },
  steps: readonly NewStep[],
): NewStep[] {
  const stored = positionsOf(campaign.steps);
  const given = positionsOf(steps);
  assertDistinctIds(given);
  const matches: Matches = new Map();

  function matchWhere(fits: (one: Placed, old: Placed<Step>) => boolean): void {
    const taken = new Set(matches.values());
    for (const one of given.filter(({ position }) => !matches.has(position))) {
      const match = stored.find(
        (old) => !taken.has(old) && old.step.type === one.step.type && fits(one, old),
      );
      if (!match) continue;
      matches.set(one.position, match);
      taken.add(match);
    }
  }

  function matchWithinStretches(applies: (one: Placed, old: Placed) => boolean): void {
    const taken = new Set<Placed>(matches.values());
    const ofGiven = stretchesOf(given, ({ position }) => matches.get(position)?.step.id);
    const ofStored = stretchesOf(stored, (old) => (taken.has(old) && old.step.id) || undefined);
    matchWhere((one, old) => applies(one, old) && ofGiven.get(one) === ofStored.get(old));
  }

  const isNamed = ({ step: { id } }: Placed, old: Placed<Step>): boolean =>
    typeof id === 'string' && (campaign.idsByName.get(id) ?? id) === old.step.id;

  // An identical text counts for more than an id, since ids may have been renumbered.
  matchWhere((one, old) => isNamed(one, old) && hasSameContent(one, old));
  matchWhere((one, old) => one.position === old.position && hasSameContent(one, old));
  matchWhere(hasSameContent);
  matchWhere(isNamed);
  const sure = new Map(matches);
  matchWithinStretches((one, old) => contentOf(one) !== undefined && contentOf(old) !== undefined);
  matchWithinStretches(() => true);
  // Doing one of these twice shows to the lead, so wherever it has moved, it is the same step.
  matchWhere(({ step }) => ['invite', 'follow', 'like', 'visit'].includes(step.type));

  const unclear = campaign.hasBegun && findUnclear(stored, given, sure, matches);
  if (unclear)
    throw new AndanteError(
      'conflict',
      `Andante cannot tell which of the campaign's steps is step ${unclear.position} of the file, and a wrong guess could send a text twice. Nothing was changed.`,
      'Apply the reworded texts first, and then the steps that you add, move or remove. Or give each step an `id`, apply that alone, and then make your change.',
    );
  return withMatchedIds(steps, matches);
}
