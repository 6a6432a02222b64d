import { strToU8, zipSync } from 'fflate';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const relations = (targets) =>
  `<Relationships>${targets.map((target, index) => `<Relationship Id="r${index}" Target="${target}"/>`).join('')}</Relationships>`;

/** An xlsx file laid out as Excel writes it. A cell is text, `{ text, link }`, `{ text, formula }` or `{ number, format }`. */
export function workbook(...sheets) {
  const strings = [];
  const [parts, formats] = [{}, [0]];
  for (const [number, rows] of sheets.entries()) {
    const links = [];
    const body = rows.map((row, at) => {
      const cells = row.map((cell, column) => {
        const reference = `${column > 25 ? String.fromCharCode(64 + column / 26) : ''}${String.fromCharCode(65 + (column % 26))}${at + 1}`;
        if (cell.link) links.push({ reference, link: cell.link });
        if (cell.format !== undefined)
          return `<c r="${reference}" s="${formats.push(cell.format) - 1}"><v>${cell.number}</v></c>`;
        if (cell.formula !== undefined)
          return `<c r="${reference}" t="str"><f t="shared" si="${column}">${escaped(cell.formula)}</f><v>${cell.text}</v></c>`;
        return cell === ''
          ? `<c r="${reference}"/>`
          : `<c r="${reference}" t="s"><v>${strings.push(cell.text ?? cell) - 1}</v></c>`;
      });
      return `<row r="${at + 1}" hidden="${row.hidden ? 1 : 0}">${cells.join('')}</row>`;
    });
    const hyperlinks = links.map(
      ({ reference }, index) => `<hyperlink ref="${reference}" r:id="r${index}"/>`,
    );
    parts[`xl/worksheets/sheet${number}.xml`] =
      `<worksheet><sheetData>${body.join('')}</sheetData><hyperlinks>${hyperlinks.join('')}</hyperlinks></worksheet>`;
    parts[`xl/worksheets/_rels/sheet${number}.xml.rels`] = relations(links.map(({ link }) => link));
  }
  parts['xl/workbook.xml'] =
    `<workbook><workbookPr date1904="${sheets[0].from1904 ? 1 : 0}"/><sheets>${sheets.map(({ state = 'visible' }, index) => `<sheet name="S${index}" state="${state}" r:id="r${index}"/>`).join('')}</sheets></workbook>`;
  const own = formats.map((code, index) =>
    typeof code === 'string'
      ? `<numFmt numFmtId="${164 + index}" formatCode="${escaped(code).replaceAll('"', '&quot;')}"/>`
      : '',
  );
  const styles = formats.map((code, index) => `<xf numFmtId="${own[index] ? 164 + index : code}"/>`);
  parts['xl/styles.xml'] =
    `<styleSheet><numFmts>${own.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`;
  parts['xl/_rels/workbook.xml.rels'] = relations(sheets.map((_, index) => `worksheets/sheet${index}.xml`));
  parts['xl/sharedStrings.xml'] =
    `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`;
  return zipOf(parts);
}

export const zipOf = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), {
    level: 1,
  });

/** A workbook whose one sheet has this XML, for what no spreadsheet would write. */
export const rawWorkbook = (sheet, parts) =>
  zipOf({
    'xl/workbook.xml': '<workbook><sheets><sheet name="S0" r:id="r0"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': relations(['sheet.xml']),
    'xl/sheet.xml': `<worksheet>${sheet}</worksheet>`,
    ...parts,
  });
