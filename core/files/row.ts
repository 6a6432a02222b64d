export interface Row {
  /** As they show. */
  cells: string[];
  /** By column, the address that a cell links to. */
  links?: (string | undefined)[];
  /** By column, a cell's date and time in ISO 8601, however little of it shows. */
  times?: (string | undefined)[];
  /** By a filter or by hand. */
  isHidden?: boolean;
}
