export interface Row {
  /** As a spreadsheet numbers it, empty rows included. A JSON file's rows have none. */
  number?: number;
  /** As they show. */
  cells: string[];
  /** By column, the URL that a cell links to. */
  links?: Record<number, string>;
  /** By column, a cell's date and time in ISO 8601, however little of it shows. */
  times?: Record<number, string>;
  /** By a filter or by hand. */
  isHidden?: boolean;
}

export const linksIn = ({ links = {} }: Row): string[] => Object.values(links);

/** How many characters a row holds. */
export function lengthOf(row: Row): number {
  return row.cells.concat(linksIn(row)).reduce((sum, text) => sum + text.length, 0);
}
