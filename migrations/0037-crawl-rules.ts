import { type Kysely, sql } from 'kysely';

const PROFILES_PER_BATCH = 2000;

const WITHOUT_MARK: Record<string, string> = {
  ß: 'ss',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  '’': "'",
};

/** Postgres cannot do this, since a database's locale may know the capitals of ASCII alone. */
function foldWithoutGaps(text: string): string {
  return text
    .replace(/[™®\xad\u200b]/g, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[ßøłđıæœ’]/g, (letter) => WITHOUT_MARK[letter] ?? letter)
    .normalize('NFC')
    .replace(/[\s‐-―・-]/g, '');
}

interface Texts {
  id: string;
  texts: (string | null)[];
}

async function fillSearchTexts(db: Kysely<unknown>): Promise<void> {
  for (let after: string | undefined = '00000000-0000-0000-0000-000000000000'; after; ) {
    const { rows }: { rows: Texts[] } = await sql<Texts>`
      select person_id as id,
        jsonb_path_query_array(profile, '$.skills[*].name')
          || jsonb_path_query_array(profile, '$.positions[*].title')
          || jsonb_path_query_array(profile, '$.positions[*].companyName')
          || jsonb_path_query_array(profile, '$.educations[*].schoolName') as texts
      from profiles where person_id > ${after} order by person_id limit ${PROFILES_PER_BATCH}`.execute(db);
    const filled = rows.map(({ id, texts }) => ({
      id,
      text: [...new Set(texts.filter((text) => text !== null).map(foldWithoutGaps))].join(' '),
    }));
    await sql`
      update profiles set search_text = given.text
      from json_to_recordset(${JSON.stringify(filled)}) as given(id uuid, text text) where person_id = given.id`.execute(
      db,
    );
    after = rows.at(-1)?.id;
  }
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    alter table crawls add judged_through bigint, add has_finished boolean not null default false;
    alter table crawl_entries
      add unmet text[] not null default '{}',
      add priority integer,
      add is_followed boolean not null default false;
    alter table list_rows add crawl_id uuid;
    alter table profiles add search_text text not null default '';

    comment on column crawls.judged_through is 'The seq of the last entry that has been judged by changed rules. Null once all have been.';
    comment on column crawls.has_finished is 'It has completed, and reads no more unless its limits are raised.';
    comment on column crawl_entries.unmet is 'The paths of the rules that they miss, such as groups.1 or profile.skills.';
    comment on column crawl_entries.priority is 'Their place in the frontier, the highest first. Null if they are not in it.';
    comment on column crawl_entries.is_followed is 'The people beside them have been met, from their present depth.';
    comment on column list_rows.crawl_id is 'The crawl that added the row and may take it back. Null once a user adds or edits it.';
    comment on column profiles.search_text is 'Its skills, titles, companies and schools, each folded and without gaps.';
  `.execute(db);

  // Stored crawls stay breadth first. Each has a `match` already, so it gets no implied rules.
  await sql`
    update jobs set input = '{"order": "breadth"}' || input where kind = 'crawl' and jsonb_typeof(input) = 'object';
    update crawls set
      has_finished = exists (select from jobs where id = job_id and status = 'completed'),
      findings = findings || jsonb_build_object('added', counts->'leads');
    drop index crawl_frontier;
    update crawl_entries set priority = case when source = 'seed' then 0 else score - (2 * depth + 1) * 100000 end
    where state = 'queued';
    update crawl_entries set is_followed = true
    where state = 'visited' and (job_id, person_id) in (select job_id, found_through from crawl_entries);
  `.execute(db);

  // Nothing tells which rows of an edited list were edited, so a row is the crawl's if it is just as a crawl makes it.
  await sql`
    update list_rows set crawl_id = crawls.job_id
    from crawls join crawl_entries entry using (job_id) join lists on lists.id = crawls.list_id
    where list_rows.list_id = crawls.list_id and list_rows.person_id = entry.person_id and entry.lead
      and (not lists.is_edited or (
        first_name is null and last_name is null and details = '{}' and list_rows.fields = '{}'
        and (company is null and title is null or exists (
          select from profiles
          where person_id = entry.person_id
            and profile->'positions' @> jsonb_build_array(jsonb_build_object('companyName', company, 'title', title))))))
  `.execute(db);

  await fillSearchTexts(db);

  await sql`
    create index crawl_frontier on crawl_entries (job_id, priority desc, seq) include (state) where priority is not null;
    create index crawl_shortlist on crawl_entries (job_id, (-score), seq);
    create index on crawls (list_id);
    create index on profiles using gin (search_text gin_trgm_ops);
  `.execute(db);
}
