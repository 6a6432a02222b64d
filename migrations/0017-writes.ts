import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create index on actions (account_id) where ended_at is null;

    -- A message that was queued again after an unclear result may have arrived.
    update actions set status = 'unconfirmed' where type = 'send' and status = 'queued' and sends > 0;

    -- Only a key's name was stored. Of several keys with that name, a live one is the likeliest.
    alter table actions add key_id uuid;
    update actions set key_id = (
      select id from api_keys where tenant_id = actions.tenant_id
      order by name is distinct from actions.created_by, revoked_at is not null, seq limit 1)
    where job_id = id and ended_at is null;

    -- The request for an approval has the text as it was before the approver rewrote it.
    update actions
    set options = options || jsonb_build_object('draft', jsonb_build_object(
      'text', encode(sha256(convert_to(events.data->>'text', 'UTF8')), 'hex')))
    from events
    where events.type = 'approval_requested' and events.data->>'actionId' = actions.id::text
      and actions.ended_at is null and actions.options ? 'settledText' and events.data->>'text' <> actions.text;
  `.execute(db);
}
