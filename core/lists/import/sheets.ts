import { AndanteError } from '../../errors.js';
import type { Row } from '../../files/row.js';
import type { OpenedFile, Table } from '../../files/spool.js';
import { firstRows, sheetName } from '../../files/table.js';
import { type LeadLayout, surveyLeads } from './columns.js';
import { CHOSEN_ROLES, type ChosenColumns } from './roles.js';

const SAMPLE_ROWS = 20;

/** A table of a lead file, with what its own header says. */
export interface Sheet {
  table: Table;
  name: string | undefined;
  layout: LeadLayout;
  /** Its first rows, from the top. */
  start: Row[];
}

function assertAllFound(chosen: ChosenColumns, sheets: readonly Sheet[]): void {
  const role = CHOSEN_ROLES.find(
    (one) => chosen[`${one}Column`] && !sheets.some(({ layout }) => one in layout.chosenNames),
  );
  if (!role) return;
  const names = sheets.flatMap(({ layout: { header }, table }) =>
    table.filled.map((_, index) =>
      header[index] ? `"${header[index].slice(0, 100).toWellFormed()}"` : index + 1,
    ),
  );
  throw new AndanteError(
    'invalid_request',
    `The file has no column "${chosen[`${role}Column`]}" for \`${role}Column\`.`,
    `Give one of ${[...new Set(names)].slice(0, 50).join(', ')}, or none.`,
  );
}

/**
 * Works out each sheet's columns. A choice applies to the sheets that have that column. A number counts in the
 * first sheet with leads, and the later ones go by that column's name, since their order may differ.
 */
export async function surveySheets(file: OpenedFile, chosen: ChosenColumns): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  const choices = { ...chosen };
  for (const table of file.tables.filter(({ filled }) => filled.length > 0)) {
    const start = await firstRows(table);
    const layout = surveyLeads(start, choices);
    if (layout.hasProfiles && !table.isHidden)
      for (const role of CHOSEN_ROLES)
        choices[`${role}Column`] = layout.chosenNames[role] || choices[`${role}Column`];
    sheets.push({
      table,
      name: sheetName(file, table),
      layout,
      start: start.slice(0, layout.skip + SAMPLE_ROWS),
    });
  }
  assertAllFound(chosen, sheets);
  return sheets;
}

export function noProfileColumn(): AndanteError {
  return new AndanteError(
    'no_profile_column',
    "No column holds the leads' own LinkedIn profile URLs. Andante never guesses a profile from a name.",
    'Add a column with URLs such as https://www.linkedin.com/in/someone, or name the one that has them with ?profileColumn=.',
  );
}
