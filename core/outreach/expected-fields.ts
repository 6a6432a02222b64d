import { nameKey } from '../text.js';
import { isKnownVariable, spellingFor } from '../wording/variables.js';
import { type Place, type Places, placesOf, type Step, stepsAhead, variantsOf } from './sequence.js';
import { variablesIn } from './texts/template.js';

// A step may use a field that its list does not have, if a program can still give it: in an answer, or with the lead itself.

interface SequenceOnList {
  settings: { steps: readonly Step[] };
  list: { fields: readonly string[]; takesAnyField?: boolean };
}

function namesInTemplate(template: string): string[] {
  try {
    return variablesIn(template).map(({ name }) => name);
  } catch {
    // The check of the sequence reports a template that cannot be parsed.
    return [];
  }
}

/** The names that a step's texts or test use, and that are neither built in nor among these fields. */
export function unknownNamesIn(step: Step, fields: readonly string[]): string[] {
  const templates = [
    ...variantsOf(step).map(({ text }) => text),
    ...(step.type === 'inmail' && step.subject ? [step.subject] : []),
  ];
  const names =
    step.type === 'branch' && typeof step.if === 'object'
      ? [step.if.field]
      : templates.flatMap(namesInTemplate);
  return [...new Set(names)].filter((name) => nameKey(name) !== '' && !isKnownVariable(name, fields));
}

/** The ids of the steps that can follow an `ask` step among `ahead`. */
export function stepsAfterAsk(places: Places, ahead: Iterable<Place> = places.values()): Set<string> {
  const asks = [...ahead].filter(({ step }) => step.type === 'ask');
  const following = asks.flatMap(({ next }) => stepsAhead(places, { stepId: next, passed: {} }));
  return new Set(following.map(({ id }) => id));
}

/** By step id, the unknown names that a program is expected to give. */
export function expectedFieldsOf({ settings, list }: SequenceOnList): Map<string, string[]> {
  const places = placesOf(settings.steps);
  const afterAsk = stepsAfterAsk(places);
  const open = [...places.values()].filter(({ id }) => list.takesAnyField || afterAsk.has(id));
  return new Map(open.map(({ id, step }) => [id, unknownNamesIn(step, list.fields)]));
}

const MOST_NAMED = 20;

export function unknownVariableWarning(sequence: SequenceOnList): string | undefined {
  const names = [...new Set([...expectedFieldsOf(sequence).values()].flat())];
  if (names.length === 0) return undefined;
  const named = names.slice(0, MOST_NAMED).map((name) => {
    const meant = spellingFor(name, sequence.list.fields);
    return `"${name}"${meant ? ` (did you mean {{${meant}}}?)` : ''}`;
  });
  const source = sequence.list.takesAnyField
    ? 'with each lead, or in the answer to an ask step'
    : 'in the answer to an ask step';
  return `The list has no field ${named.join(', ')}. Supply ${names.length === 1 ? 'it' : 'them'} ${source}. If a text needs a missing field, the lead is held. If a branch tests one, the lead follows \`onFalse\` ("Otherwise" in the dashboard).`;
}
