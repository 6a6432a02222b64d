import { LONGEST_TEXT } from '../../actions/action.js';
import { seededRandom } from '../../random.js';
import { nameKey } from '../../text.js';
import { withoutOthersRow } from '../../wording/believed.js';
import { withChoicesMade } from '../../wording/choices.js';
import { hasErasedMark } from '../../wording/erased-mark.js';
import { fullName } from '../../wording/full-name.js';
import { companyMismatch, type Mismatch, nameMismatch } from '../../wording/mismatch.js';
import { type Addressee, type Values, valuesOf } from '../../wording/values.js';
import { longestFor } from '../outreach.js';
import { type Place, type Step, variantFor } from '../sequence.js';
import { STEP_KINDS } from '../step-kinds.js';
import {
  ERASED_IN_STEP,
  type ErasedMention,
  erasedValueAmong,
  type Mention,
  type Rendered,
  render,
  valueFor,
  variablesIn,
} from './template.js';

/** A lead with all that its texts are made from. */
export interface Writing {
  addressee: Addressee;
  values: Values;
  /** Its row in its list, from which its variants and choices are drawn. */
  rowSeq: number;
  sender: { premium: boolean };
}

export interface Cleaning {
  variable: string;
  from: string;
  to: string | null;
}

export interface Composed {
  result: Exclude<Rendered, { text: string }> | Mismatch | { text: string | null; subject?: string };
  variant: string | null;
  cleaned: Cleaning[];
}

/** By its variable, or by a column that holds the same. */
function namesJob(mention: Mention, { addressee: { facts }, values }: Writing): boolean {
  const given = valueFor(mention, values)?.given;
  return (
    (!mention.isField && ['company', 'title'].includes(nameKey(mention.name))) ||
    (given !== undefined && [facts.company, facts.title].includes(given))
  );
}

/** Believing LinkedIn changes whom a text greets. What the row says about the person whom it names must not go to another. */
function othersValueAmong(
  mentions: readonly Mention[],
  { addressee, values }: Writing,
): Mismatch | undefined {
  const actual = withoutOthersRow(addressee);
  if (!actual?.profile) return undefined;
  const own = valuesOf(actual, values.get(nameKey('senderName'))?.given ?? '');
  const others = mentions.find((one) => valueFor(one, values)?.text !== valueFor(one, own)?.text);
  return (
    others && {
      reason: 'name_mismatch',
      message: `The text uses the list's ${others.name}, which was meant for ${fullName(addressee.facts)}, but the profile belongs to ${fullName(actual.profile)}. Retry the lead with another value, or stop it.`,
    }
  );
}

function cleaningsOf(mentions: readonly Mention[], values: Values): Cleaning[] {
  const cleanings = mentions.flatMap((mention) => {
    const value = valueFor(mention, values);
    return value && value.text !== value.given
      ? [[value, { variable: mention.name, from: value.given, to: value.text ?? null }] as const]
      : [];
  });
  return [...new Map(cleanings).values()];
}

function withSubject(body: Rendered, template: string | undefined, values: Values): Composed['result'] {
  if (template === undefined || 'reason' in body) return body;
  const subject = render(template, values, LONGEST_TEXT.subject);
  return 'reason' in subject
    ? { ...subject, message: `In the subject: ${subject.message}` }
    : { ...body, subject: subject.text.replace(/\s+/g, ' ') };
}

/** For a step without a text. Whether a field has a value at all is the one test that an erasure cannot change. */
export function erasedMentionIn(step: Step, values: Values): ErasedMention | undefined {
  if (step.type === 'webhook' || step.type === 'ask')
    return hasErasedMark(step.name) ? ERASED_IN_STEP : undefined;
  if (step.type !== 'branch' || typeof step.if === 'string') return undefined;
  const { field, equals, contains } = step.if;
  if ([field, equals, contains].some(hasErasedMark)) return ERASED_IN_STEP;
  if (equals === undefined && !contains) return undefined;
  return erasedValueAmong([{ name: field, isField: false, properties: [] }], values);
}

/** A step's text for a lead, or why the lead is held. The preview and the campaign both ask here. */
export function compose(writing: Writing, place: Place): Composed {
  const { addressee, values, rowSeq, sender } = writing;
  const variant = variantFor(place, String(rowSeq));
  const wrongPerson = STEP_KINDS[place.step.type].isNoticed ? nameMismatch(addressee) : undefined;
  if (!variant) {
    const result = wrongPerson ?? erasedMentionIn(place.step, values) ?? { text: null };
    return { result, variant: null, cleaned: [] };
  }

  const random = seededRandom(`${rowSeq} ${place.id} choices`);
  const chosen = (template: string): string =>
    withChoicesMade(template, (options) => options[Math.floor(random() * options.length)] ?? '');
  const { step } = place;
  const template = chosen(variant.text);
  const subject = step.type === 'inmail' && step.subject ? chosen(step.subject) : undefined;
  // The mark can stand where Liquid allows none.
  if ([template, subject].some(hasErasedMark))
    return { result: ERASED_IN_STEP, variant: variant.name, cleaned: [] };
  const mentions = [template, subject ?? ''].flatMap(variablesIn);
  const wrongJob = mentions.some((mention) => namesJob(mention, writing))
    ? companyMismatch(addressee)
    : undefined;
  return {
    result:
      wrongPerson ??
      wrongJob ??
      othersValueAmong(mentions, writing) ??
      withSubject(render(template, values, longestFor(step, sender)), subject, values),
    variant: variant.name,
    cleaned: cleaningsOf(mentions, values),
  };
}
