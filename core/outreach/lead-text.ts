import type { Account } from '../accounts/store/accounts.js';
import { LONGEST_TEXT, longestNote } from '../actions/action.js';
import { getPerson } from '../people/store/people.js';
import { findProfile } from '../people/store/profiles.js';
import type { Tx } from '../store/store.js';
import type { OutreachSettings } from './outreach.js';
import { type Place, variantFor } from './sequence.js';
import type { Lead } from './store/leads.js';
import { type Rendered, render, type Values, valuesOf } from './template.js';

/** A lead with its sender and its campaign's settings. */
interface Addressing {
  tx: Tx;
  account: Account;
  settings: OutreachSettings;
  lead: Lead;
}

export async function valuesFor({ tx, account, lead }: Addressing): Promise<Values> {
  const [person, stored] = [await getPerson(tx.db, lead.personId), await findProfile(tx.db, lead.personId)];
  return valuesOf(lead.facts, person, stored?.profile, account.name);
}

export type Wording = (Rendered | { text: null }) & { variant: string | null };

export async function wordingFor(context: Addressing, place: Place): Promise<Wording> {
  const variant = variantFor(place, String(context.lead.leadSeq));
  if (!variant) return { text: null, variant: null };
  const longest = place.step.type === 'invite' ? longestNote(context.account) : LONGEST_TEXT.send;
  return { ...render(variant.text, await valuesFor(context), longest), variant: variant.name };
}
