import { Liquid, UndefinedVariableError } from 'liquidjs';
import { companyInHeadline, type LeadFacts } from '../lists/lead.js';
import type { PersonCard, Profile } from '../people/person.js';
import { nameKey } from '../text.js';
import { cleanFirstName } from './first-name.js';

const VARIABLES = [
  'firstName',
  'lastName',
  'fullName',
  'company',
  'title',
  'headline',
  'location',
  'email',
  'senderFirstName',
  'senderName',
] as const;

/** By `nameKey`, so that `jobTitle` finds the column "Job Title". An empty value is left out. */
export type Values = ReadonlyMap<string, string>;

// No tag that loops or reads a file is left, and the limits bound what a filter can build.
const TAGS = ['if', 'unless', 'case', 'assign', 'comment', 'raw'];
const liquid = new Liquid({
  strictVariables: true,
  strictFilters: true,
  lenientIf: true,
  ownPropertyOnly: true,
  templates: {},
  parseLimit: 50_000,
  memoryLimit: 200_000,
});
for (const name of Object.keys(liquid.tags)) if (!TAGS.includes(name)) delete liquid.tags[name];
for (const name of Object.keys(liquid.filters))
  if (name.endsWith('_exp') || name === 'sample') delete liquid.filters[name];

export function valuesOf(
  lead: LeadFacts,
  person: Omit<PersonCard, 'degree'>,
  profile: Profile | undefined,
  senderName: string,
): Values {
  const position = profile?.positions.find(({ current }) => current);
  const firstName = cleanFirstName(lead.firstName) ?? cleanFirstName(person.firstName);
  const lastName = (lead.lastName ?? person.lastName)?.split(',')[0];
  const builtIn: Record<(typeof VARIABLES)[number], string | null | undefined> = {
    firstName,
    lastName,
    fullName: firstName && [firstName, lastName].filter(Boolean).join(' '),
    company: lead.company ?? position?.companyName ?? companyInHeadline(person.headline),
    title: lead.title ?? position?.title,
    headline: person.headline,
    location: person.location,
    email: lead.details.email,
    senderFirstName: cleanFirstName(senderName)?.split(' ')[0],
    senderName,
  };
  const entries = [...Object.entries(builtIn), ...Object.entries(lead.fields)];
  return new Map(
    entries.flatMap(([name, value]) => (value?.trim() ? [[nameKey(name), value.trim()] as const] : [])),
  );
}

/** Each is a name, or `fields` and a name. */
function variablesIn(template: string): string[][] {
  return liquid.globalVariableSegmentsSync(template).map((segments) => segments.map(String));
}

const nameOf = ([first = '', second = '']: string[]): string => (first === 'fields' ? second : first);

export function isKnownVariable(name: string, fields: readonly string[]): boolean {
  return [...VARIABLES, ...fields].some((known) => nameKey(known) === nameKey(name));
}

/** What is wrong with a template, if anything, for a list with these fields. */
export function faultIn(template: string, fields: readonly string[]): string | undefined {
  try {
    const unknown = variablesIn(template)
      .map(nameOf)
      .find((name) => !isKnownVariable(name, fields));
    if (unknown !== undefined)
      return `There is no variable "${unknown}". Use one of: ${[...VARIABLES, ...fields].slice(0, 40).join(', ')}`;
  } catch (error) {
    return `It is not a template that can be used: ${(error as Error).message.slice(0, 200)}`;
  }
  const single = [...template.matchAll(/(?<!\{)\{\s*(\w+)\s*\}(?!\})/g)].find(([, name = '']) =>
    isKnownVariable(name, fields),
  );
  return single && `${single[0]} would be sent as it is. Write {{${single[1]}}}`;
}

export type Rendered = { text: string } | { reason: 'missing_value' | 'too_long'; message: string };

export function render(template: string, values: Values, longest: number): Rendered {
  const [scope, fields]: Record<string, unknown>[] = [{}, {}];
  for (const segments of variablesIn(template)) {
    Object.assign((segments[0] === 'fields' ? fields : scope) ?? {}, {
      [nameOf(segments)]: values.get(nameKey(nameOf(segments))),
    });
  }
  let text: string;
  try {
    text = liquid.parseAndRenderSync(template, { ...scope, fields }).trim();
  } catch (error) {
    if (!(error instanceof UndefinedVariableError))
      return { reason: 'too_long', message: 'The template builds more text than can be sent.' };
    return {
      reason: 'missing_value',
      message: `The lead has no ${/variable: (.*?), line/.exec(error.message)?.[1] ?? 'value for a variable'}.`,
    };
  }
  if (text === '') return { reason: 'missing_value', message: 'The text comes out empty for this lead.' };
  return text.length > longest
    ? {
        reason: 'too_long',
        message: `The text has ${text.length} characters, and LinkedIn takes ${longest}.`,
      }
    : { text };
}
