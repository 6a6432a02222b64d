import { proseOf, withChoicesMade } from '../../wording/choices.js';
import { namesMainVariable, type Placeholder, placeholdersIn } from '../../wording/placeholders.js';
import { isKnownVariable, spellingFor, spellingsOf } from '../../wording/variables.js';
import { countNames, MOST_NAMES } from './liquid.js';
import { doesTooMuchWork, isFilter, variablesIn } from './template.js';

const MOST_NAMED = 40;

const TOO_MUCH_WORK =
  'It takes too much work to fill in. Use fewer filters, and build shorter texts and lists';

function choiceOfVariables(fields: readonly string[]): string {
  return `one of: ${spellingsOf(fields)
    .slice(0, MOST_NAMED)
    .map((spelling) => `{{${spelling}}}`)
    .join(', ')}`;
}

function rightly({ spelling, fallback }: Placeholder): string {
  return `{{${spelling}${fallback ? ` | default: "${fallback}"` : ''}}}`;
}

function faultOfPlaceholders(found: readonly Placeholder[], fields: readonly string[]): string | undefined {
  const faults = found.map((placeholder) => {
    const { written, spelling } = placeholder;
    return spelling
      ? `${written} would be sent as it is. Write ${rightly(placeholder)}`
      : `${written} would be sent as it is. Replace it with the text that you mean, or ${choiceOfVariables(fields)}`;
  });
  const [first] = found;
  return (
    first &&
    `${[...new Set(faults)].slice(0, 5).join('. ')}. If it is meant as typed, write {% raw %}${first.written}{% endraw %}`
  );
}

/** Double braces as other tools fill them, which Liquid would refuse obscurely, or read as something else. */
function faultOfOutput(inside: string, fields: readonly string[]): string | undefined {
  const [name = '', ...filters] = inside.split(/\|+/).map((piece) => piece.trim());
  if (/^["'(\d]|^fields\b/.test(name) && !isKnownVariable(name, fields)) return undefined;
  const spelling = spellingFor(name, fields);
  const [filter] = filters;
  const hasOtherFilter = filter !== undefined && !isFilter(filter.split(':')[0]?.trim() ?? '');
  const isPlain = filters.every((one) => /^[^:"'{}]*$/.test(one));
  if (hasOtherFilter && !spelling && isPlain)
    return `{{${inside}}} is not a variable. For a random choice, write {${[name, ...filters].filter((word) => !/^random$/i.test(word)).join('|')}}, or use \`variants\``;
  const fallback = hasOtherFilter ? filter.replace(/^\w+ ?[:=] ?|["'\\]/g, '').trim() : undefined;
  if (spelling && hasOtherFilter)
    return `{{${inside}}} has an undefined filter. For a fallback, write ${rightly({ written: inside, spelling, fallback })}`;
  if (!/^[\p{L}_][\p{L}\p{M}\d_-]*(\.(size|first|last))?$|^["']/u.test(name))
    return `There is no variable "${name}". ${spelling ? `Write {{${spelling}}}` : `Use ${choiceOfVariables(fields)}`}`;
  return undefined;
}

function faultOfLiquid(template: string, fields: readonly string[]): string | undefined {
  try {
    if (countNames(template) > MOST_NAMES) return `It has over ${MOST_NAMES} variables, filters and keywords`;
    const unknown = variablesIn(template).find(({ name }) => !isKnownVariable(name, fields));
    if (!unknown) return doesTooMuchWork(template) ? TOO_MUCH_WORK : undefined;
    const spelling = spellingFor(unknown.name, fields);
    return `There is no variable "${unknown.name}". ${spelling ? `Write {{${spelling}}}` : `Use ${choiceOfVariables(fields)}`}`;
  } catch (error) {
    const hint = /\{%-? ?spin/.test(template)
      ? '. For a random choice, write {Hi|Hello}, or use variants'
      : '';
    return `It is not a valid template: ${(error as Error).message.slice(0, 200)}${hint}`;
  }
}

/** What is wrong with a template, if anything, for a list with these fields. */
export function faultIn(template: string, fields: readonly string[]): string | undefined {
  // Every option of each choice is checked, and one that is another tool's fallback is left to be found.
  const whole = withChoicesMade(template, (options) =>
    options.length === 2 && namesMainVariable(options[0] ?? '')
      ? `{${options.join('|')}}`
      : options.join('\n'),
  );
  const outsideRaw = whole.replace(/\{%-?\s*(raw|comment)\s*-?%\}.*?\{%-?\s*end\1\s*-?%\}/gs, '\n');
  const tripled = /\{\{\{([^{}]*)\}{2,3}|\{\{([^{}]*)\}\}\}/.exec(outsideRaw);
  const spelling = spellingFor(tripled?.[1] ?? tripled?.[2] ?? '', fields);
  if (tripled && spelling) return `${tripled[0]} has too many braces. Write {{${spelling}}}`;
  const outputs = [...outsideRaw.matchAll(/\{\{-?([^{}]*?)-?\}\}/g)].map(([, inside = '']) =>
    faultOfOutput(inside, fields),
  );
  const prose = proseOf(outsideRaw, '\n');
  const found = placeholdersIn(prose, fields);
  const unclosed = /\{[^{}|\n]{1,60}\|[^{}\s]*(?![^{]*\})/.exec(prose)?.[0];
  return (
    outputs.find(Boolean) ??
    faultOfPlaceholders(found, fields) ??
    faultOfLiquid(whole, fields) ??
    (unclosed && `The choice ${unclosed} is not closed. Write it as {Hi|Hello}`)
  );
}

/** The characters that the text has for every lead. */
export function fixedLength(template: string): number {
  const shortest = withChoicesMade(template, (options) =>
    options.reduce((best, one) => (proseOf(one, '').length < proseOf(best, '').length ? one : best)),
  );
  return shortest.includes('{%') ? 0 : proseOf(shortest, '').trim().length;
}
