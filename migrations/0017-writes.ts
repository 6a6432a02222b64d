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

    -- A stored step does not tell a choice from the old default, so all hold. Quotes within a text are escaped, and cannot match.
    update jobs set input = replace(input::text, '"onNoteLimit": "send_without_note"', '"onNoteLimit": "hold"')::jsonb
    where kind = 'outreach';

    -- The wait for more notes moves from each invitation to its account, and a lead's invitation goes by its step.
    update accounts set rests = rests || jsonb_build_object('note', held.until)
    from (
      select account_id, max((options->'hold'->>'until')::numeric) as until from actions
      where ended_at is null and options->'hold'->>'reason' = 'note_limit' group by account_id) held
    where accounts.id = held.account_id;
    update actions set options = options - 'hold' where options->'hold'->>'reason' = 'note_limit';
    update actions set options = options - 'onNoteLimit' where step_id is not null and options ? 'onNoteLimit';
  `.execute(db);
}
