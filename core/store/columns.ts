import type { ColumnType, GeneratedAlways } from 'kysely';

/** Read as a value and written as JSON text, because the driver would send a bare array as a SQL array. */
export type Json<T> = ColumnType<T, string, string>;
export type OptionalJson<T> = ColumnType<T, string | null | undefined, string | null>;

export interface Listed {
  seq: GeneratedAlways<number>;
}

export interface Owned extends Listed {
  id: string;
  tenantId: string;
  createdAt: Date;
}
