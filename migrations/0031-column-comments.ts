import { type Kysely, sql } from 'kysely';

/** By table, or by table and column. Those of columns are copied into the generated table types. */
const COMMENTS = {
  'accounts.ids_version':
    "Rises when the tenant's learned ids change, so that a worker knows when to read them again.",
  'accounts.member_key':
    'The same in every tenant that connects this member. Budgets and gaps are counted by it.',
  'accounts.paused': 'Set by the owner. A paused account takes no turns, but its inbox is still read.',
  'accounts.pending_to_erased':
    'How many of the pending invitations went to people who were later erased, and so have no rows.',
  'accounts.relay_socket_id': "The socket through which the owner's browser can be reached now.",
  'accounts.rests':
    'Until when LinkedIn wants no more requests: none at all, none of one budget, or no invitation notes.',
  'accounts.session_version':
    'Rises when the cookies change, so that a refusal of old cookies does not sign out new ones.',
  acquaintances: 'The edges of a connection map.',
  'acquaintances.through_id': "Null if the person is the account's own connection.",
  'actions.created_by': 'The name of the API key that asked for it.',
  'actions.decided_by': 'The name of the API key that approved or rejected it.',
  'actions.dismissed_at':
    'When the owner gave up on a failed message, which removes it from its conversation.',
  'actions.key_id':
    "The API key that asked for it, used to recognise a repeated request. Null for a campaign's action.",
  'actions.later_than': 'Only a message later than this can be the one that was sent.',
  'actions.looked_at': 'When it was last sent or looked for.',
  'actions.looks': 'For each look since the last send, whether LinkedIn could be read.',
  'actions.sends':
    'Counts the requests that may have taken effect. One that was clearly refused does not count.',
  'actions.sent_as': 'Set for an InMail that may have been sent.',
  'actions.variant_digest':
    "A digest of the variant's template. It separates its results from those of a later text with that name.",
  'api_keys.account_ids':
    'The accounts that the key is limited to. Null for all accounts, including future ones.',
  'attachments.account_ids': 'The accounts of the key that stored it. Null if that key had all accounts.',
  'browsers.transport': 'What the owner chose with the last pairing code.',
  'browsers.user_id':
    "The account's name and not its id, because a browser can be paired before its account exists.",
  campaign_leads: 'The leads that campaigns have taken from their lists.',
  'campaign_leads.account_id': 'Null for a lead that was skipped before it got a sender.',
  'campaign_leads.at_gate': "Whether it takes up some of its sender's room for new leads.",
  'campaign_leads.company_keys':
    'Where they work. Stored at the first write, and only in a campaign that has rules by company.',
  'campaign_leads.contacted_at': 'The time of its first write that may have reached the person.',
  'campaign_leads.facts': 'A copy of what its row in the list says.',
  'campaign_leads.interested_at':
    'When their outcome first became `interested` or `meeting` after this campaign had approached them.',
  'campaign_leads.invitation':
    '`found` means that one was already pending, so the campaign must not withdraw it.',
  'campaign_leads.lacks': 'While it is held for a missing value: the variables that have none.',
  'campaign_leads.looked_at':
    'When the owner last let it continue. An earlier away message or reaction no longer holds it.',
  'campaign_leads.replies_seen_through':
    'The time of the last reply after which the owner chose to continue.',
  'campaign_leads.resumed_at':
    "When the owner resumed it. An earlier message by the owner, or a colleague's reply, no longer stops it.",
  'campaign_leads.row_seq': 'The `seq` of its row in the list.',
  'campaign_leads.started': 'Whether its workflow is known to have started.',
  'campaign_leads.step_id': 'Null once it is past the last step.',
  'campaign_leads.step_since': 'When it last finished a step or a wait. Its next wait counts from here.',
  changes: 'Who changed what through the API. It holds the names of fields, and not their values.',
  'changes.name': 'What the changed thing was called at the time. It stays when that thing is deleted.',
  contact_marks:
    'What outlasts deleted messages and campaigns, so that nobody is written to because their reply was deleted.',
  'conversations.changes': 'A count and not a flag, so that a change during a read is not marked as read.',
  'conversations.dismissed_through': 'The owner has said that messages up to this time need no reply.',
  'conversations.has_erased': 'Someone in this group was erased, and is no longer among its participants.',
  'conversations.history_from':
    'Messages from this time back to `history_down_to`, or to the start, are still to be read.',
  'conversations.read_through': 'The time of the newest message that a read of the thread has returned.',
  'crawl_entries.connections_start':
    "The offset of this person's next page of connections. Null if there is none to read.",
  'crawl_entries.reason': "Why the crawl's rules did not make them a lead.",
  'crawls.search_start': 'The offset of the next search page. Null if there is none to read.',
  departed_members:
    "The gaps and rests that still apply to a deleted account's member if they are connected again.",
  'do_not_contact.is_list':
    "Whether `company` is a list of companies. Null if the tenant's people did not show that.",
  'do_not_contact.needs_lookup':
    'The ban could miss someone until LinkedIn has said which company or member it means.',
  'dossier_people.standing':
    '`not_seen` and `left` are for leaders of the previous dossier. Only their profile can show that they left.',
  erased_colleagues: 'The companies at which a campaign approached someone who was later erased.',
  'idempotency_keys.reach':
    "A digest of the accounts that the caller's API key is limited to. Empty if it has all accounts.",
  'inboxes.baseline_at':
    "The newest activity at the first poll, by LinkedIn's clock. Nothing up to this time is reported as new.",
  'inboxes.last_message_at':
    'The newest message, sent or received, that was under an hour old when it was stored.',
  'inboxes.marks': 'A section has no mark until its first poll, which reports nothing.',
  'inboxes.stirred_at': 'For a sandbox account that polls quickly: when it last had a reason to.',
  invitations: 'The latest invitation in each direction between an account and a person.',
  'invitations.was_listed':
    "LinkedIn's list has shown it, so its absence from that list is not just a delay.",
  'jobs.announce':
    'Whether its end is an event. A direct call that got its result in the response needs none.',
  'jobs.awaited_operation': 'Set while its next step needs a LinkedIn operation that is unavailable.',
  'jobs.campaign_id': "For a lead's job: its outreach campaign.",
  'jobs.fills_list_id': 'A list that it adds to, and did not create.',
  'jobs.sealed_input': 'Secret input, encrypted. It is erased when the job ends.',
  'jobs.state': 'The progress of a job that has no table of its own.',
  'jobs.status_asked_at':
    'When it was last asked to pause or resume, even if that changed nothing. An earlier signal is ignored.',
  'jobs.turn_token': 'Held by the one activity attempt that may make requests for this job.',
  'ledger.counts_until':
    "The end of the day on which it was spent, in the account's time zone at that moment.",
  list_rows: 'The rows of lead lists.',
  'lists.account_ids':
    'The accounts of the job that created it and of the keys that imported into it. Null for all accounts.',
  'lists.deleted_at': 'Set on a deleted list that an ended campaign still refers to. It has no rows.',
  'lists.is_edited': 'Whether a user has renamed it, or has imported, corrected or removed a row.',
  'messages.automatic': 'Whether it is an away message.',
  'messages.away_through': 'The last day that an away message names.',
  'messages.linkedin_id': 'Null for a message that is known only from the data archive.',
  'messages.reacted_at': "When someone else's reaction to it was first seen.",
  'outreaches.connections_read':
    "By sender: the list's size when the sender's connections were last read for this campaign.",
  'outreaches.credits_spent':
    'InMail credits. They are counted here because an erasure or a deleted sender removes actions.',
  'outreaches.former_sender_ids': 'These get no new leads, and finish the ones that they have approached.',
  'outreaches.judged_from':
    'Only later invitations count towards the acceptance floor, so a resumed campaign starts afresh.',
  'outreaches.list_id': 'Nothing is copied from the list until a lead is admitted.',
  'outreaches.sender_ids':
    'Empty once the last sender is deleted. The campaign then starts no leads, and belongs to a former sender.',
  pending_erasures: 'People who were erased by one id, until LinkedIn has given their other ids.',
  'people.is_hearsay':
    'True until LinkedIn has shown their name. Until then, lists and corrections may change it.',
  'people.was_looked_up':
    'Whether LinkedIn was asked whose Sales Navigator id this is, so that their outcome can be matched.',
  'tenants.restored_at': 'When a restore was detected. Set for as long as writes are held because of it.',
  unread_answers: 'The last response of each strategy that could not be parsed.',
  'webhooks.sealed_url': 'Null if it was encrypted with a key that is lost.',
};

export async function up(db: Kysely<unknown>): Promise<void> {
  const statements = Object.entries(COMMENTS).map(([name, comment]) => {
    const kind = name.includes('.') ? sql`column` : sql`table`;
    return sql`comment on ${kind} ${sql.ref(name)} is ${sql.lit(comment)}`;
  });
  await sql.join(statements, sql`; `).execute(db);
}
