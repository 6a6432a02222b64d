import { sql } from 'kysely';
import type { Tx } from '../../store/store.js';
import type { PersonCard } from '../person.js';
import { combine, type Person } from './people.js';

// Until LinkedIn has shown a person, their name, headline and place are what the user last said of them.

type Name = Pick<PersonCard, 'firstName' | 'lastName'>;
export type ListedCard = Name & { personId: string; headline?: string; location?: string };

async function saveCards(tx: Tx, people: readonly Person[]): Promise<void> {
  if (people.length === 0) return;
  const cards = people.map((person) => ({ id: person.id, ...combine([person]) }));
  await sql`
    update people set (first_name, last_name, headline, location, search_text) =
      (card."firstName", card."lastName", card.headline, card.location, card."searchText")
    from json_to_recordset(${JSON.stringify(cards)}) as card(
      id uuid, "firstName" text, "lastName" text, headline text, location text, "searchText" text)
    where people.id = card.id and is_hearsay`.execute(tx.db);
}

export async function renameHearsay(tx: Tx, personId: string, { firstName, lastName }: Name): Promise<void> {
  const people = await tx.db.selectFrom('people').selectAll().where('id', '=', personId).execute();
  await saveCards(
    tx,
    people.map((person) => ({ ...person, firstName, lastName })),
  );
}

/**
 * Takes what new rows say of people who were stored before. What a row leaves out stays only if another list, a campaign
 * or a ban has the person, so that an import which was undone leaves no wrong name or headline behind.
 */
export async function renewHearsay(tx: Tx, listId: string, cards: readonly ListedCard[]): Promise<void> {
  if (cards.length === 0) return;
  const cardOf = new Map(cards.map((card) => [card.personId, card]));
  const { rows } = await sql<Person & { isKnownElsewhere: boolean }>`
    select people.*, (
      exists (select from list_rows where person_id = people.id and list_id <> ${listId})
      or exists (select from campaign_leads where person_id = people.id)
      or exists (select from do_not_contact where person_id = people.id)
      or exists (select from invitations where person_id = people.id)) as is_known_elsewhere
    from people where id = any(${[...cardOf.keys()]}) and is_hearsay and created_at <> ${tx.now}`.execute(
    tx.db,
  );
  const changed = rows.flatMap((person) => {
    const card = cardOf.get(person.id);
    const kept = person.isKnownElsewhere ? person : undefined;
    const name = card?.firstName || card?.lastName ? card : kept;
    const renewed = {
      firstName: name?.firstName ?? null,
      lastName: name?.lastName ?? null,
      headline: card?.headline ?? kept?.headline ?? null,
      location: card?.location ?? kept?.location ?? null,
    };
    const isSame = (Object.keys(renewed) as (keyof typeof renewed)[]).every(
      (key) => renewed[key] === person[key],
    );
    return isSame ? [] : { ...person, ...renewed };
  });
  await saveCards(tx, changed);
}
