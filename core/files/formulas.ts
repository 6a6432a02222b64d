/** What a spreadsheet would run. Apostrophes before it count too, so that guarding can be undone exactly. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

export function guardFormula(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
