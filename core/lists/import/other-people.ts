import type { RowPlace } from '../../files/import-report.js';
import type { Row } from '../../files/row.js';
import { personAt } from '../../people/address.js';
import type { PersonRef } from '../../people/person.js';
import { isPersonAddress, type LeadLayout, looksLikeAddress } from './columns.js';
import { describeColumn } from './fields.js';
import { namesSecondPerson } from './roles.js';

/** A profile that a row mentions besides its own. */
export interface OtherPerson {
  ids: PersonRef;
  column: number;
  /** The file gives them another part than a lead's, such as that of a referrer or a colleague. */
  isBystander: boolean;
}

const SEPARATORS = /[\s,;|]+/;
/** A quotation mark that is closed only rows later draws the rows between into one cell. */
const SWALLOWED_ROW = /\n(?=[^\n]*[,;|\t])[^\n]*linkedin\.com/i;

function bystanderColumns({ header, profile, chosenNames }: LeadLayout): (column: number) => boolean {
  const own = profile.map(({ index }) => index);
  // "Second profile" and "Other LinkedIn" say no more than that the row has two.
  const kinds = header.map((name) => namesSecondPerson(name.replace(/second(ary)?|other/gi, '')));
  const listsOwners = own.some((index) => kinds[index] === 'maybe');
  return (column) =>
    !own.includes(column) &&
    ('profile' in chosenNames || kinds[column] === 'yes' || (kinds[column] === 'maybe' && !listsOwners));
}

const isOneUrl = (cell: string): boolean => !SEPARATORS.test(cell);

const keysOf = (ids: PersonRef): string[][] =>
  Object.entries(ids).flatMap(([name, id]) => (id ? [[name, id]] : []));

/** Finds the profiles in a row that are not among those taken from it. */
export function otherPeopleFinder(
  layout: LeadLayout,
): (row: Row, taken: readonly PersonRef[]) => OtherPerson[] {
  const isBystanderColumn = bystanderColumns(layout);
  return ({ cells, links }, taken) => {
    const known = new Set(taken.flatMap(keysOf).flatMap(([kind = '', id]) => [kind, `${kind} ${id}`]));
    const others: OtherPerson[] = [];
    for (const [column, cell] of cells.entries()) {
      const link = links?.[column];
      // Most rows have one URL, which has just been parsed.
      const isTaken = taken.length > 0 && column === layout.profile[0]?.index && isOneUrl(cell);
      if (!link && (isTaken || !looksLikeAddress(cell))) continue;
      const shown = cell
        .split(SEPARATORS)
        .filter((word) => isPersonAddress(word) && !/(\.\.\.|…)$/.test(word));
      for (const address of shown.length > 0 ? shown : [link].filter(isPersonAddress)) {
        const ids = personAt(address) ?? {};
        const keys = keysOf(ids);
        // Exports give one person's ids of different kinds side by side.
        const isOtherKind = taken.length > 0 && !keys.some(([kind = '']) => known.has(kind));
        if (isOtherKind || keys.some((key) => known.has(key.join(' ')))) continue;
        for (const key of keys) known.add(key.join(' '));
        // On a line with no header, the only URLs that are not taken are those introduced as a referrer's.
        const isBystander =
          layout.profile.length === 0
            ? shown.length > 0
            : isBystanderColumn(column) && !SWALLOWED_ROW.test(cell);
        others.push({ ids, column, isBystander });
      }
    }
    return others;
  };
}

/** Counts the people of one sheet who were left out, for one warning about them all. */
export class LeftOutPeople {
  #count = 0;
  #first: { place: RowPlace; column: number } | undefined;

  add(place: RowPlace, { column }: OtherPerson): void {
    this.#count++;
    this.#first ??= { place, column };
  }

  warnings({ header }: LeadLayout): string[] {
    if (!this.#first) return [];
    const { place, column } = this.#first;
    const times = this.#count === 1 ? 'once' : `${this.#count.toLocaleString('en')} times`;
    const sheet = place.sheet ? ` of the sheet "${place.sheet}"` : '';
    return [
      `The profile URL of another person was left out ${times}, first in row ${place.row}${sheet}, under ${describeColumn(header, column)}. Give each person a row to import them.`,
    ];
  }
}
