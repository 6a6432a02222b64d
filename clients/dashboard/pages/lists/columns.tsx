import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { ChosenColumns, ChosenRole } from '../../../../core/lists/import/roles.js';
import { Lines } from '../../ui/bits.js';
import { Table } from '../../ui/table.js';

type Column = Reply<'POST /lists'>['columns'][number] & { examples?: string[] };

const ROLES: Record<ChosenRole, string> = {
  profile: 'Profile URL',
  memberId: 'Member id',
  fullName: 'Full name',
  firstName: 'First name',
  lastName: 'Last name',
  company: 'Company',
  title: 'Job title',
  email: 'Email',
  headline: 'Headline',
  companyAddress: 'Company URL',
};

const titleOf = ({ sheet, name, number }: Column): string =>
  `${sheet ? `${sheet}: ` : ''}${name || `Column ${number}`}`;
const rolesOf = ({ roles }: Column): ChosenRole[] =>
  (Object.keys(ROLES) as ChosenRole[]).filter((role) => roles.includes(role));

/** A link behind a name is the profile, so a column can have two roles. */
function purposeOf(column: Column): string {
  const roles = rolesOf(column).map((role) => ROLES[role]);
  return (
    roles.join(' and ') ||
    (column.field ? 'Custom field' : column.roles.length > 0 ? 'Kept with the lead' : 'Not imported')
  );
}

/** Gives a column a new role. Its old role passes to another column that was detected as that role, if there is one. */
function withRole(columns: Column[], column: Column, role: ChosenRole | ''): ChosenColumns {
  const ownSheet = columns.filter(({ sheet }) => sheet === column.sheet);
  // A name is tried before a number, and a column may be called "2". Only a name can point into a later sheet.
  const nameOf = ({ sheet, name, number }: Column): string =>
    (/^\d+$/.test(name) || (name && sheet !== columns[0]?.sheet)) &&
    ownSheet.filter((one) => one.name === name).length === 1
      ? name
      : String(number);
  const given = rolesOf(column).filter((old) => old !== 'profile' || rolesOf(column).length === 1);
  const freed = given.map((old) => {
    const other = ownSheet.find((one) => one !== column && one.roles.includes(old));
    return [`${old}Column`, other ? nameOf(other) : 'none'];
  });
  return { ...Object.fromEntries(freed), ...(role && { [`${role}Column`]: nameOf(column) }) };
}

/** What each column of a file becomes. With `onChange`, that can be overruled. */
export function Columns({
  columns,
  onChange,
}: {
  columns: Column[];
  onChange?(chosen: ChosenColumns): void;
}): ReactNode {
  const choice = (column: Column): ReactNode => {
    const role = rolesOf(column).at(rolesOf(column).includes('memberId') ? 0 : -1);
    return (
      <div className="field">
        <select
          aria-label={`Use of ${titleOf(column)}`}
          value={role ?? ''}
          onChange={({ target }) => onChange?.(withRole(columns, column, target.value as ChosenRole))}
        >
          <option value="">{role ? 'Custom field' : purposeOf(column)}</option>
          {Object.entries(ROLES).map(([value, label]) => (
            <option key={value} value={value}>
              {value === role ? purposeOf(column) : label}
            </option>
          ))}
        </select>
      </div>
    );
  };
  return (
    columns.length > 0 && (
      <div className="mapping">
        <Table
          rows={columns}
          columns={{
            Column: (column) => <Lines main={titleOf(column)} sub={column.examples?.join(' · ')} />,
            [onChange ? 'Import as' : 'Imported as']: onChange ? choice : purposeOf,
          }}
        />
      </div>
    )
  );
}
