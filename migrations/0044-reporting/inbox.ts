import { IS_REPLY } from './people.js';
import { type Column, nameOf, PROFILE_URL, TENANT, USER_ID, type View } from './view.js';

/** The other person of a direct conversation. A group has none. */
const OTHER_PERSON = `
  left join participants on participants.conversation_id = conversations.id and not is_group
    and not exists (
      select from participants other
      where other.conversation_id = participants.conversation_id and other.person_id < participants.person_id)`;

const PERSON_ID: Column = [
  'participants.person_id',
  'The other person. Null in a group, or with a company. Refers to people.id.',
];

const conversations: View = {
  comment: "The conversations in your accounts' inboxes.",
  columns: {
    id: ['conversations.id', 'The id of the API.'],
    user_id: USER_ID,
    person_id: PERSON_ID,
    name: [
      `coalesce(${nameOf('people')}, title)`,
      "The other person's name, a group's title, or a company's name.",
    ],
    profile_url: [PROFILE_URL[0], "The other person's LinkedIn profile."],
    participant_ids: [
      'array(select person_id from participants where conversation_id = conversations.id order by person_id)',
      'Everyone in it but the account. Each refers to people.id.',
    ],
    is_group: ['is_group', 'Whether it is a group.'],
    is_inmail: ['inmail', 'Whether it began as an InMail.'],
    is_sponsored: ['sponsored', 'Whether it is an advert.'],
    is_archived: ['archived', 'Whether it is archived on LinkedIn.'],
    unread_count: ['unread_count', 'As LinkedIn last showed it.'],
    snoozed_until: ['snoozed_until', 'Until when you have snoozed it.'],
    last_activity_at: ['last_activity_at', 'The time of its latest message.'],
  },
  from: `conversations
    join accounts on accounts.id = account_id ${OTHER_PERSON}
    left join people on people.id = participants.person_id
    where conversations.tenant_id = ${TENANT}`,
};

const unlessRecalled = (expression: string): string => `case when form <> 'recalled' then ${expression} end`;

const messages: View = {
  comment: 'The messages of those conversations as they are now, also those typed by hand.',
  columns: {
    id: ['messages.id', 'The id of the API.'],
    conversation_id: ['conversations.id', 'Refers to conversations.id.'],
    user_id: USER_ID,
    person_id: PERSON_ID,
    direction: ['direction', 'in or out.'],
    sender_id: ['sender_id', 'Who wrote a message that came in. Null for a company. Refers to people.id.'],
    sent_at: ['sent_at', "By LinkedIn's clock."],
    subject: [unlessRecalled('subject'), 'The subject of an InMail.'],
    text: [unlessRecalled('text'), 'Its latest text. Null once it is recalled.'],
    form: ['form', 'plain, edited, recalled or system.'],
    is_reply: [
      IS_REPLY,
      'Whether a person wrote it to you directly. False for away messages, adverts, invitation notes and groups.',
    ],
    is_sponsored: ['messages.sponsored', 'Whether it is an advert.'],
    attachment_count: [
      `coalesce(${unlessRecalled('jsonb_array_length(attachments)')}, 0)`,
      'How many files and other items it has.',
    ],
    reactions: ['reactions', 'A JSON array with each emoji and its count.'],
    seen_at: ['seen_at', 'When the other person saw a message that went out, if LinkedIn has said so.'],
  },
  from: `messages
    join conversations on conversations.id = messages.conversation_id
    join accounts on accounts.id = account_id ${OTHER_PERSON}
    where messages.tenant_id = ${TENANT}`,
};

export const INBOX_VIEWS = { conversations, messages };
