const OTHER_TYPES = {
  string: [{ text: 7 }, true, 7.5],
  number: ['seven', [7]],
  boolean: ['false', 0],
  list: ['a', {}],
  object: ['a', [], 7],
};

function* placesIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, child] of Object.entries(value)) {
    if (child === null) continue;
    yield [...path, key];
    yield* placesIn(child, [...path, key]);
  }
}

/** Copies of an answer, each with one field dropped, nulled or retyped. Of a field that recurs, `random` picks one. */
export function* spoilings(answer, random) {
  // A list's id has more digits than a JSON number keeps.
  const text = answer.replace(/(?<="id":)\d{16,}/g, '"$&"');
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const original = JSON.parse(text);
  const byName = new Map();
  for (const place of placesIn(original)) {
    const type = place[0] === 'included' ? original.included[place[1]]?.$type.split('.').at(-1) : undefined;
    const name = place.map((key, at) => (/^\d+$/.test(key) ? (at === 1 && type) || '#' : key)).join('.');
    byName.set(name, [...(byName.get(name) ?? []), place]);
  }
  for (const [field, places] of byName) {
    for (const how of ['drop', 'null', 'retype']) {
      const [body, place] = [JSON.parse(text), pick(places)];
      const [parent, key] = [place.slice(0, -1).reduce((value, step) => value[step], body), place.at(-1)];
      // An entry that is dropped from a list leaves no trace, and is no field.
      if (how === 'drop' && Array.isArray(parent) && parent !== body.included) continue;
      if (how === 'drop') delete parent[key];
      else
        parent[key] =
          how === 'null' ? null : pick(OTHER_TYPES[Array.isArray(parent[key]) ? 'list' : typeof parent[key]]);
      yield { field, how, body: JSON.stringify(body) };
    }
  }
}
