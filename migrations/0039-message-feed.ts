import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table message_feeds (tenant_id uuid primary key references tenants on delete cascade);
    comment on table message_feeds is 'A transaction that changed messages locks its tenant''s row while it commits.';

    create table message_batches (
      id uuid primary key default gen_random_uuid(),
      tenant_id uuid not null references tenants on delete cascade,
      commit_seq bigint
    );
    create sequence message_commit_seq owned by message_batches.commit_seq;
    create index on message_batches (tenant_id, commit_seq);
    comment on table message_batches is 'One row for each statement that changed messages.';
    comment on column message_batches.id is
      'Random, so that a cursor from before a restore cannot be taken for one of the restored data.';
    comment on column message_batches.commit_seq is 'Rises in the order of a tenant''s commits. Null until its transaction commits.';

    create table message_changes (
      message_id uuid primary key,
      message_seq bigint not null,
      account_id uuid not null,
      conversation_id uuid not null,
      batch_id uuid not null references message_batches on delete cascade,
      is_new boolean not null default true
    );
    create index on message_changes (batch_id, message_seq);
    comment on table message_changes is
      'The last change of each message. A row outlasts its message, conversation and account, and then marks the deletion.';
    comment on column message_changes.is_new is 'Whether its last change was the one that stored it.';

    insert into message_batches (tenant_id, commit_seq)
      select id, nextval('message_commit_seq') from tenants where id in (select tenant_id from messages);
    insert into message_changes (message_id, message_seq, account_id, conversation_id, batch_id)
      select messages.id, messages.seq, account_id, conversation_id, message_batches.id
      from messages
      join conversations on conversations.id = conversation_id
      join message_batches on message_batches.tenant_id = messages.tenant_id;
  `.execute(db);

  // Triggers also see the messages that a foreign key deletes with a person, a conversation or an account.
  // A message that is stored and deleted in one transaction was never visible, so it leaves no mark.
  await sql`
    create function record_message_changes() returns trigger language plpgsql as $$
    declare
      tenant uuid;
      batch uuid;
    begin
      for tenant in select id from tenants where id = any(array(select distinct tenant_id from changed)) loop
        insert into message_batches (tenant_id) values (tenant) returning id into batch;
        if tg_op = 'INSERT' then
          insert into message_changes (message_id, message_seq, account_id, conversation_id, batch_id)
            select id, seq, (select account_id from conversations where id = conversation_id), conversation_id, batch
            from changed where tenant_id = tenant;
          continue;
        end if;
        if tg_op = 'DELETE' then
          delete from message_changes
          where message_id = any(array(select id from changed where tenant_id = tenant))
            and is_new and (select commit_seq is null from message_batches where id = batch_id);
        end if;
        update message_changes set batch_id = batch, is_new = false
        where message_id = any(array(select id from changed where tenant_id = tenant));
      end loop;
      return null;
    end $$;
    create trigger messages_inserted after insert on messages
      referencing new table as changed execute function record_message_changes();
    create trigger messages_updated after update on messages
      referencing new table as changed execute function record_message_changes();
    create trigger messages_deleted after delete on messages
      referencing old table as changed execute function record_message_changes();
  `.execute(db);

  // A batch gets its number as the last act of its transaction, under a lock that lasts until the commit. So whoever sees a
  // number sees all lower ones, and a long transaction holds nobody up. `where false` locks the row without writing it.
  await sql`
    create function number_message_batch() returns trigger language plpgsql as $$
    begin
      insert into message_feeds select id from tenants where id = new.tenant_id
        on conflict (tenant_id) do update set tenant_id = excluded.tenant_id where false;
      update message_batches set commit_seq = nextval('message_commit_seq') where id = new.id;
      return null;
    end $$;
    create constraint trigger message_batch_committing after insert on message_batches
      deferrable initially deferred for each row execute function number_message_batch();
  `.execute(db);
}
