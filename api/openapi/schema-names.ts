/** Where a schema is used. Its name is made from that, unless it has `.meta({ title })`. */
export interface Place {
  operationId: string;
  /** The fields that lead to it, from a body, a reply's `data` or a schema with a title. */
  words: string[];
  title?: string;
  isInput?: boolean;
  isBody?: boolean;
  isEnvelope?: boolean;
}

const pascalCase = (text: string): string =>
  text.replace(/(?:^|[^a-z\d]+)([a-z\d])/gi, (_all, first: string) => first.toUpperCase());

const singular = (word: string): string =>
  word
    .replace(/people$/i, 'person')
    .replace(/ies$/, 'y')
    .replace(/(?<![su])s$/, '');

function withLastWord(place: Place, change: (word: string) => string): Place {
  const last = place.words.at(-1);
  return last ? { ...place, title: undefined, words: [...place.words.slice(0, -1), change(last)] } : place;
}

export function placeOfReply(operationId: string): Place {
  return { operationId, words: [], isEnvelope: true, title: `${pascalCase(operationId)}Reply` };
}

export function titled(place: Place, title: string): Place {
  return { ...place, title, words: [title] };
}

export function placeOfField({ operationId, isInput, isEnvelope, words }: Place, name: string): Place {
  if (isEnvelope && name === 'data')
    return { operationId, words: [], title: `${pascalCase(operationId)}Data` };
  return { operationId, isInput, words: [...words, name] };
}

export function placeOfItem(list: Place): Place {
  return withLastWord(list, singular);
}

/** An option is named for its `type`, if it has just one. */
export function placeOfOption(union: Place, types: unknown[] = []): Place {
  return types.length === 1 ? withLastWord(union, (word) => `${types[0]} ${word}`) : union;
}

/** Such as `Lead`, `ListLeadsLead`, or for what lies inside something else, `ProfilePosition` and longer. */
function candidatesAt({ title, operationId, words, isInput }: Place): string[] {
  const all = [operationId, ...words];
  const names = title ? [title] : all.map((_word, index) => pascalCase(all.slice(-1 - index).join(' ')));
  return names.slice(words.length > 1 ? 1 : 0).map((name) => (isInput ? `${name}Input` : name));
}

/** A name for each shape, given the places of its uses. Of two that want a name, the one nearer the top and used more gets it. */
export function namesFor(shapes: Place[][]): string[] {
  const depthOf = ({ title, words }: Place): number => (title ? 0 : words.length);
  const wishes = shapes.map((places, index) => {
    const depth = Math.min(...places.map(depthOf));
    const candidates = places.filter((place) => depthOf(place) === depth).map(candidatesAt);
    const usesOf = ([name]: string[]): number => candidates.filter(([other]) => other === name).length;
    const [commonest = []] = candidates.toSorted(
      (first, second) => usesOf(second) - usesOf(first) || String(first).length - String(second).length,
    );
    return { index, depth, uses: places.length, candidates: commonest };
  });
  const names: string[] = [];
  for (const { index, candidates } of wishes.sort(
    (first, second) => first.depth - second.depth || second.uses - first.uses,
  )) {
    let name = candidates.find((candidate) => !names.includes(candidate)) ?? String(candidates.at(-1));
    while (names.includes(name)) name = `Other${name}`;
    names[index] = name;
  }
  return names;
}
