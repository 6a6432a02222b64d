import { z } from 'zod';
import { durationSchema } from '../../core/duration.js';
import { SCHEDULE_TYPES, type ScheduleType, type Settings } from '../../core/schedules/schedule.js';
import type { Schedule } from '../../core/schedules/store/schedules.js';
import { rulesOf, SCHEDULE_BODIES } from '../../core/schedules/types.js';
import { givenVersion } from '../../core/version.js';
import { InvalidInput } from '../http/invalid-input.js';
import { nameSchema, userIdSchema } from '../http/schemas.js';

const every = durationSchema.describe('Such as "1w". At least an hour, or 10 seconds in a sandbox.');
const name = nameSchema.optional().describe('Also shown in the Temporal UI.');

function fieldsOf<Type extends ScheduleType>(
  type: Type,
): { type: z.ZodLiteral<Type>; every: typeof every; name: typeof name } {
  return { type: z.literal(type), every, name };
}

export const newScheduleSchema = z.discriminatedUnion('type', [
  SCHEDULE_BODIES.search.extend(fieldsOf('search')),
  SCHEDULE_BODIES.sales_navigator.extend(fieldsOf('sales_navigator')),
  SCHEDULE_BODIES.crawl.extend(fieldsOf('crawl')),
  SCHEDULE_BODIES.post.extend(fieldsOf('post')),
  SCHEDULE_BODIES.invitations.extend(fieldsOf('invitations')),
  SCHEDULE_BODIES.profiles.extend(fieldsOf('profiles')),
  SCHEDULE_BODIES.dossier.extend(fieldsOf('dossier')),
]);

/** Only the kind of value, since its limits and its default depend on the schedule's type. */
function outlineOf(field: z.core.$ZodType): z.ZodType {
  if (field instanceof z.ZodOptional || field instanceof z.ZodDefault || field instanceof z.ZodPrefault)
    return outlineOf(field.unwrap());
  if (field instanceof z.ZodNumber) return z.number();
  if (field instanceof z.ZodBoolean) return z.boolean();
  if (field instanceof z.ZodArray) return z.array(outlineOf(field.element));
  if (field instanceof z.ZodPipe) return outlineOf(field.in);
  return field instanceof z.ZodObject ? z.record(z.string(), z.unknown()) : z.string();
}

const SETTING_OUTLINES = Object.values(SCHEDULE_BODIES).flatMap(({ shape }) =>
  Object.entries(shape).map(([setting, field]) => [setting, outlineOf(field)] as const),
);

/** All types in one small object, for an agent. The route still checks a request against the schema of its type. */
export const NEW_SCHEDULE_OUTLINE: z.ZodRawShape = {
  type: z.enum(SCHEDULE_TYPES),
  every,
  name: nameSchema.optional(),
  ...Object.fromEntries(SETTING_OUTLINES.map(([setting, outline]) => [setting, outline.optional()])),
};

export const scheduleEditSchema = z.strictObject({
  ...Object.fromEntries(SETTING_OUTLINES.map(([setting, outline]) => [setting, outline.nullish()])),
  name,
  every: every.optional(),
  userId: userIdSchema.optional().describe('Move the schedule to this account.'),
  version: givenVersion,
});

/** A schedule reads one of these. An edit that gives one takes the others away. */
const ALTERNATIVES = [
  ['search'],
  ['url'],
  ['savedSearch'],
  ['leadList'],
  ['keywords', 'filters'],
  ['post'],
  ['author', 'postsWithin'],
  ['company'],
  ['companies'],
];

/** Each given setting replaces the stored one, and null removes it. */
export function editedSettings({ type, settings }: Schedule, given: Settings): Settings {
  const isGiven = (group: string[]): boolean => group.some((setting) => (given[setting] ?? null) !== null);
  const replaced = ALTERNATIVES.some(isGiven) ? ALTERNATIVES.filter((group) => !isGiven(group)).flat() : [];
  const merged = Object.entries({ ...settings, ...given }).filter(
    ([setting, value]) => value !== null && !replaced.includes(setting),
  );
  const parsed = rulesOf(type).body.safeParse(Object.fromEntries(merged));
  if (!parsed.success) throw new InvalidInput('body', parsed.error);
  return parsed.data;
}
