import type { ColumnType } from 'kysely';

/** Read as a value and written as JSON text, because the driver would send a bare array as a SQL array. */
export type Json<T> = ColumnType<T, string, string>;

/** The same for a column that an insert may leave out. */
export type OptionalJson<T> = ColumnType<T, string | null | undefined, string | null>;
