import type { ReactNode } from 'react';
import type { Paging } from '../api.js';

interface TableProps<Row> {
  rows: readonly Row[];
  /** The cells, by heading. A heading that starts with an underscore is shown only to screen readers. */
  columns: Record<string, (row: Row) => ReactNode>;
  empty?: ReactNode;
  paging?: Paging;
}

export function Pager({ back, forward }: Paging): ReactNode {
  if (!back && !forward) return null;
  return (
    <div className="row end">
      <button type="button" disabled={!back} onClick={back}>
        Previous
      </button>
      <button type="button" disabled={!forward} onClick={forward}>
        Next
      </button>
    </div>
  );
}

export function Table<Row>({ rows, columns, empty, paging }: TableProps<Row>): ReactNode {
  if (rows.length === 0 && !paging?.back) return empty;
  const cells = Object.entries(columns);
  return (
    <>
      <table>
        <thead>
          <tr>
            {cells.map(([heading]) => (
              <th key={heading}>
                {heading.startsWith('_') ? <span className="unseen">{heading.slice(1)}</span> : heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={(row as { id?: string }).id ?? (row as { personId?: string }).personId ?? index}>
              {cells.map(([heading, cell]) => (
                <td key={heading} data-label={heading}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <Pager {...paging} />
    </>
  );
}
