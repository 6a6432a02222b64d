import pg from 'pg';

export async function runSql(url: string, sql: string): Promise<void> {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

const EACH_TABLE = `select tablename as name from pg_tables where schemaname = 'public'`;

/** Copies every row and sequence from one snapshot, as `pg_dump` would. The embedded Postgres comes without it. */
export const BACK_UP = `
  begin isolation level repeatable read;
  create schema backup;
  create table backup."the sequences" as select sequencename, last_value from pg_sequences where schemaname = 'public';
  do $$ declare each record; begin
    for each in ${EACH_TABLE} loop
      execute format('create table backup.%1$I as table public.%1$I', each.name);
    end loop;
  end $$;
  commit`;

export const RESTORE = `
  begin;
  set local session_replication_role = replica;
  do $$ declare each record; stored text; begin
    for each in ${EACH_TABLE} loop
      select string_agg(quote_ident(column_name), ',') into stored from information_schema.columns
        where table_schema = 'public' and table_name = each.name and is_generated = 'NEVER';
      execute format('delete from public.%I', each.name);
      execute format('insert into public.%1$I (%2$s) overriding system value select %2$s from backup.%1$I', each.name, stored);
    end loop;
  end $$;
  select setval(format('public.%I', sequencename), coalesce(last_value, 1), last_value is not null) from backup."the sequences";
  commit`;
