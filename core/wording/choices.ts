/** Liquid's own marks, whose braces and bars are not a choice's. */
const LIQUID = /\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}|\{\{(?!\{)[^{}]*\}\}|\{%.*?%\}/s;
const TOKENS = new RegExp(`(${LIQUID.source}|[{|}])`, 's');

/** Replaces each `{Hi|Hello}` with what `choose` gives, the innermost first. Other braces stay. */
export function withChoicesMade(template: string, choose: (options: string[]) => string): string {
  const open: string[][] = [['']];
  const append = (text: string): void => {
    const options = open.at(-1) as string[];
    options[options.length - 1] += text;
  };
  for (const token of template.split(TOKENS)) {
    if (token === '{') open.push(['']);
    else if (token === '|' && open.length > 1) open.at(-1)?.push('');
    else if (token === '}' && open.length > 1) {
      const options = open.pop() as string[];
      const isSpaced = options
        .slice(1)
        .every((option, at) => option.startsWith(' ') && options[at]?.endsWith(' '));
      append(
        options.length > 1
          ? choose(isSpaced ? options.map((option) => option.trim()) : options)
          : `{${options[0]}}`,
      );
    } else append(token);
  }
  return open.map((options) => options.join('|')).join('{');
}

/** What a template has between `{% raw %}` and `{% endraw %}`. */
export function rawPartsOf(template: string): string[] {
  return [...template.matchAll(/\{%-?\s*raw\s*-?%\}(.*?)\{%-?\s*endraw\s*-?%\}/gs)].map(
    ([, raw = '']) => raw,
  );
}

/** A template's own words, with a mark where Liquid has something. */
export function proseOf(template: string, mark: string): string {
  return template.replace(new RegExp(LIQUID, 'gs'), mark);
}
