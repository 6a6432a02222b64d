import { type SelectQueryBuilder, sql } from 'kysely';

export interface PageQuery {
  limit: number;
  /** The `seq` of the last row already seen. */
  cursor?: number;
}

export interface Page<Row> {
  rows: Row[];
  nextCursor: string | null;
}

/** Keyset paging on a `seq` column, which costs the same on any page and skips no row. */
export async function readPage<Tables, Table extends keyof Tables, Row extends { seq: number }>(
  query: SelectQueryBuilder<Tables, Table, Row>,
  { limit, cursor }: PageQuery,
  { by = 'seq', order = 'asc' }: { by?: string; order?: 'asc' | 'desc' } = {},
): Promise<Page<Row>> {
  const seq = sql.ref<number>(by);
  const rest = cursor === undefined ? query : query.where(seq, order === 'asc' ? '>' : '<', cursor);
  const rows = await rest
    .orderBy(seq, order)
    .limit(limit + 1)
    .execute();
  return {
    rows: rows.slice(0, limit),
    nextCursor: rows.length > limit ? String(rows[limit - 1]?.seq) : null,
  };
}

/** Joins pages that were read from one cursor in ascending order. A row may be in several. */
export function mergePages<Row extends { seq: number }>(pages: Page<Row>[], { limit }: PageQuery): Page<Row> {
  const distinct = new Map(pages.flatMap((page) => page.rows).map((row) => [row.seq, row]));
  const rows = [...distinct.values()].sort((first, second) => first.seq - second.seq);
  const hasMore = rows.length > limit || pages.some(({ nextCursor }) => nextCursor !== null);
  return { rows: rows.slice(0, limit), nextCursor: hasMore ? String(rows[limit - 1]?.seq) : null };
}

export interface TimePageQuery {
  limit: number;
  /** The time and the `seq` of the last row already seen. */
  cursor?: [number, number];
}

export async function readPageByTime<
  Tables,
  Table extends keyof Tables,
  Column extends string,
  Row extends { seq: number } & Record<Column, Date>,
>(
  query: SelectQueryBuilder<Tables, Table, Row>,
  { limit, cursor }: TimePageQuery,
  column: Column,
  order: 'asc' | 'desc',
): Promise<Page<Row>> {
  const past = sql.raw(order === 'asc' ? '>' : '<');
  const rest = cursor
    ? query.where(sql<boolean>`(${sql.ref(column)}, seq) ${past} (${new Date(cursor[0])}, ${cursor[1]})`)
    : query;
  const rows = await rest
    .orderBy(sql.ref(column), order)
    .orderBy(sql`seq`, order)
    .limit(limit + 1)
    .execute();
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { rows: rows.slice(0, limit), nextCursor: last ? `${last[column].getTime()}-${last.seq}` : null };
}
