import { expect, test } from 'vitest';
import { Secret } from '../../../core/secret.js';
import { urlOfRole } from '../../../core/tenants/sql-user/url.js';

test.each([
  ['postgres://app:MARKED@db.example/main', 'postgres://reader:pw@db.example:5432/main'],
  ['postgresql://app:MAR%40KED@[::1]:6432/my%20db', 'postgres://reader:pw@[::1]:6432/my%20db'],
  [
    'postgres://app.project:MARKED@pooler.example:6543/main',
    'postgres://reader.project:pw@pooler.example:6543/main',
  ],
  ['postgres://db.example/main?user=app&password=MARKED', 'postgres://reader:pw@db.example:5432/main'],
  ['postgres://app@/main?host=/run/postgresql', 'postgres://reader:pw@%2Frun%2Fpostgresql:5432/main'],
  [
    'postgres://app:MARKED@db.example/main?sslmode=require&uselibpqcompat=true&options=-c%20search_path%3Dapp',
    'postgres://reader:pw@db.example:5432/main?sslmode=require',
  ],
  [
    'postgres://app@db.example/main?sslmode=no-verify',
    'postgres://reader:pw@db.example:5432/main?sslmode=require',
  ],
])("the SQL user's URL beside %s is one for psql, with none of Andante's credentials", (own, expected) => {
  expect(urlOfRole(new Secret(own), 'app', 'reader', new Secret('pw'))).toBe(expected);
});
