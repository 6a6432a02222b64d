export type Column = [expression: string, comment: string];

export interface View {
  comment: string;
  columns: Record<string, Column>;
  /** All that follows `from`. It must compare a tenant's id with `TENANT`. */
  from: string;
}

/** `session_user` is the role that logged in. No setting and no `set role` changes it. */
export const TENANT =
  '(select coalesce((select tenant_id from sql_users where role = session_user), reporting.no_tenant()))';

export const USER_ID: Column = ['accounts.user_id', 'The LinkedIn account, by its userId.'];

export function nameOf(table: string): string {
  return `nullif(concat_ws(' ', ${table}.first_name, ${table}.last_name), '')`;
}

export const PROFILE_URL: Column = [
  `case
    when people.public_id !~ '^[a-z0-9-]*$' then 'https://www.linkedin.com/in/' || reporting.percent_encoded(people.public_id)
    else coalesce(
      'https://www.linkedin.com/in/' || coalesce(people.public_id, people.member_id),
      'https://www.linkedin.com/sales/lead/' || people.sales_nav_id)
  end`,
  'Their LinkedIn profile.',
];

/** For a view that joins `people`. Postgres plans each view on its own, so these save most queries a scan of all people. */
export const PERSON: Record<string, Column> = {
  person_id: ['people.id', 'Refers to people.id.'],
  name: [nameOf('people'), 'Their full name.'],
  profile_url: PROFILE_URL,
};
