import type { Account } from '../../accounts/store/accounts.js';
import { getPerson } from '../../people/store/people.js';
import { findProfile } from '../../people/store/profiles.js';
import type { Tx } from '../../store/store.js';
import { type Values, valuesOf } from '../../wording/values.js';
import type { OutreachSettings } from '../outreach.js';
import type { Place } from '../sequence.js';
import type { Lead } from '../store/leads.js';
import { type Composed, compose, type Writing } from './compose.js';

/** A lead with its sender and its campaign's settings. */
export interface Addressing {
  tx: Tx;
  account: Account;
  settings: OutreachSettings;
  lead: Lead;
}

/** Enough to work out a text, which a preview does outside any transaction. */
export type Wordable = Omit<Addressing, 'tx'> & { tx: Pick<Tx, 'db'> };

export async function writingTo({ tx, account, settings, lead }: Wordable): Promise<Writing> {
  const [person, stored] = [await getPerson(tx.db, lead.personId), await findProfile(tx.db, lead.personId)];
  const addressee = { facts: lead.facts, person, profile: stored?.profile, trust: settings.trust };
  return {
    addressee,
    values: valuesOf(addressee, account.name),
    rowSeq: lead.rowSeq,
    sender: account,
  };
}

export async function valuesFor(context: Addressing): Promise<Values> {
  return (await writingTo(context)).values;
}

export type Wording = Composed['result'] & { variant: string | null };

export async function wordingFor(context: Wordable, place: Place): Promise<Wording> {
  const { result, variant } = compose(await writingTo(context), place);
  return { ...result, variant };
}
