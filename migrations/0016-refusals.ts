import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table people add was_looked_up boolean not null default false;
    alter table do_not_contact add is_list boolean;

    -- A company's page gets a key of its own, so that it can be banned beside a name that is spelled like its slug.
    update do_not_contact set company_key = 'page:' || company_key where company ~* 'linkedin\\.com|^urn:';
  `.execute(db);

  // A bare surname was stored as a public id, and blocked nobody. If it fits exactly one known person, they are banned too.
  await sql`
    insert into do_not_contact (id, tenant_id, person_id, note, needs_lookup, created_at)
    select gen_random_uuid(), bans.tenant_id, (array_agg(named.id))[1],
      concat_ws(' ', bans.note, '(Added by an upgrade, because another entry gave only their surname.)'),
      bool_and(named.member_id is null and named.public_id is null), bans.created_at
    from do_not_contact bans
    join people typed on typed.id = bans.person_id and typed.member_id is null and typed.first_name is null
    join people named on named.tenant_id = bans.tenant_id and lower(named.last_name) = lower(typed.public_id)
    where not exists (select from leads where person_id = typed.id)
    group by bans.id
    having count(*) = 1
    on conflict do nothing;
  `.execute(db);
}
