import { expect, test } from 'vitest';
import { slimHar } from '../../../core/operations/har.js';
import { sightingIn } from '../../../core/operations/sightings.js';

const HASH = '0123456789abcdef0123456789abcdef';
const ME = 'urn%3Ali%3Afsd_profile%3AACoAAme';
const API = 'https://www.linkedin.com/voyager/api';
const query = (name, variables) => `${API}/graphql?variables=(${variables})&queryId=${name}.${HASH}`;

test.each([
  ['conversationsNewest', query('messengerConversations', `mailboxUrn:${ME}`)],
  ['conversationChanges', query('messengerConversations', `mailboxUrn:${ME},syncToken:abc`)],
  ['conversationsWith', query('messengerConversations', `mailboxUrn:${ME},recipients:List(${ME}),count:20`)],
  [
    'conversationPages',
    query('messengerConversations', `query:(recipients:List(a)),count:20,mailboxUrn:${ME}`),
  ],
  [undefined, query('messengerConversations', `keywords:plan,mailboxUrn:${ME}`)],
  [undefined, query('messengerMessages', 'conversationUrn:a,count:20,prevCursor:b')],
  [
    'alsoViewed',
    query('voyagerIdentityDashProfileComponents', `profileUrn:${ME},sectionType:browsemap-recommendations`),
  ],
  ['profileComponents', query('voyagerIdentityDashProfileComponents', `profileUrn:${ME},sectionType:skills`)],
  [undefined, query('voyagerIdentityDashProfiles', 'vanityName:ilse')],
  [undefined, query('voyagerSearchDashClusters', 'query:(flagshipSearchIntent:SEARCH_MY_ITEMS_SAVED_POSTS)')],
  [
    undefined,
    `${API}/identity/dash/profiles?decorationId=com.linkedin.voyager.dash.deco.identity.profile.Other-3`,
  ],
  [
    undefined,
    `${API}/voyagerSocialDashNormComments?decorationId=com.linkedin.voyager.dash.deco.social.NormComment-44`,
  ],
  [undefined, 'not an address'],
])('a request is known as %s by its variables: %s', (name, url) => {
  expect(sightingIn('GET', url)?.name).toBe(name);
  expect(sightingIn('POST', url)).toBeUndefined();
});

test('a slim HAR has only the addresses of reads that were answered', async () => {
  const url = query('messengerConversations', `mailboxUrn:${ME}`);
  const entry = (status, address) => ({
    request: { method: 'GET', url: address, cookies: [{ name: 'li_at', value: 'SECRET' }] },
    response: { status, content: { text: 'Private words' } },
  });
  const entries = [
    null,
    7,
    entry(200, url),
    entry(400, url.replace('0123', 'ffff')),
    entry(200, `${API}/me`),
  ];
  expect(JSON.parse(await slimHar(new Blob([JSON.stringify({ log: { entries } })]))).log.entries).toEqual([
    { request: { method: 'GET', url } },
  ]);
});
