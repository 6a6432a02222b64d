// Work that the first release began, and that the recorded release has taken over.
import type { Steps } from '../../bench/support/campaigns.js';
import type { Body } from '../../clients/typed/index.js';
import { message } from '../upgrade/outreach.js';
import { COMPANY, CRAWL, holdAtCap } from '../upgrade/reads.js';
import { eventually } from '../upgrade/timing.js';
import type { User } from '../upgrade/user.js';

/** Runs on the first release. What it returns runs on the recorded one. */
type Inherited = (user: User) => Promise<(() => Promise<unknown>) | undefined>;

/** The first release had no choices and knew no placeholders, so it sent all braces and brackets as they were typed. */
const TEXTS = [
  'Hi {{firstName}}, is it {a|b} for the {{title}} of {{company}}?',
  '{ left | right } and {one|two|three}, {outer {x|y}|z} and {|}',
  '{% if topic %}{yes|no} on {{topic | upcase}}{% else %}{yes|no}{% endif %}',
  '{% raw %}{kept|raw} [Name]{% endraw %} then {c|d} {{ topic | default: "a|b" }}',
  'See [link], <insert topic>, %%coupon%%, {pain_point}, [product name] and [2 min read]',
  'A bar | alone, {braces} alone, 20%-30% and an open {one|two',
  '{{fullName}} of {{ fields["Company"] }}, {{ fields["Title"] }}',
  'Hi [First Name], about {e|f}',
  'Hi {firstName|there}',
  '{Hi {{firstName}}|Hello}',
  '{Hi [Name]|Hello}',
];

const STEPS: Steps = [
  ...TEXTS.map(message),
  {
    type: 'branch',
    if: { field: 'topic' },
    onTrue: [
      {
        type: 'message',
        variants: [
          { weight: 1, text: 'A {g|h}' },
          { weight: 1, text: 'B {g|h}' },
        ],
      },
    ],
    onFalse: [{ type: 'invite', note: 'Note {i|j}' }],
  },
];

/** Its rows have two columns for the company and two for the title, and the first release recognised the first of each. */
async function importList(user: User): Promise<string> {
  const people = await Promise.all(
    (await user.friends(5)).map(({ memberId }) => user.sandbox.person({ id: memberId })),
  );
  const rows = people.map(({ publicId, firstName, lastName }, at) => [
    `linkedin.com/in/${publicId}`,
    `"${firstName}"`,
    `"${lastName}"`,
    `Recognised ${at} Ltd`,
    at === 1 ? '' : `Column ${at} GmbH`,
    'Recognised Title',
    'HEAD OF COLUMNS',
    at === 2 ? '' : 'tides',
  ]);
  const file = ['URL,First Name,Last Name,Company Name,Company,Job Title,Title,Topic', ...rows].join('\n');
  return (await user.api.call('POST /lists', { file })).list.id;
}

/** Some of its leads have begun and stand at the daily cap, and the others are still in the list. */
function campaign(
  change?: (user: User, campaign: { id: string; listId: string }) => Promise<unknown>,
): Inherited {
  return async (user) => {
    await user.setPace({ caps: { messagesPerDay: 0 } });
    const listId = await importList(user);
    const { id } = (
      await user.api.call('POST /campaigns', {
        body: { type: 'outreach', name: 'Inherited', listId, steps: STEPS },
      })
    ).campaign;
    await eventually('a lead waits for the cap', async () =>
      (await user.api.call('GET /campaigns/:id/leads', { params: { id } })).leads.some(
        ({ waiting }) => waiting?.reason === 'daily_cap',
      ),
    );
    return change && (() => change(user, { id, listId }));
  };
}

const edited = (body: Body<'PATCH /campaigns/:id'>): Inherited =>
  campaign((user, params) => user.api.call('PATCH /campaigns/:id', { params, body }));

export const INHERITED_WORK: Record<string, Inherited> = {
  'an inherited campaign': campaign(),
  'an inherited campaign with a new name': edited({ name: 'Renamed' }),
  'an inherited campaign with a new text': campaign(async ({ api }, params) => {
    // The upgrade has escaped the old texts, so the edit starts from them as they are now.
    const { steps } = (await api.call('GET /campaigns/:id', { params })).campaign.settings as {
      steps: Steps;
    };
    const body = { steps: [...steps, message('New {k|l} at {{company}}')] };
    await api.call('PATCH /campaigns/:id', { params, body });
  }),
  'an inherited campaign that was told to trust its list': edited({ trust: 'list' }),
  'an inherited campaign with a copy': campaign((user, params) =>
    user.api.call('POST /campaigns/:id/duplicate', { params, body: {} }),
  ),
  'an inherited campaign whose list a new one uses': campaign((user, { listId }) =>
    user.api.call('POST /campaigns', {
      body: {
        type: 'outreach',
        name: 'New',
        listId,
        exclusive: false,
        steps: [message('{Hi|Hello}, {{title}} of {{company}}')],
        draft: true,
      },
    }),
  ),

  async 'an inherited crawl'(user) {
    await holdAtCap(user, CRAWL);
    return undefined;
  },

  async 'inherited dossiers and their schedule'(user) {
    const body = { company: COMPANY, maxSearchPages: 1, maxLeaders: 1, maxJobs: 5 };
    const { id } = await user.completed((await user.api.call('POST /dossiers', { body })).jobId);
    await user.api.call('POST /dossiers/:id/schedule', { params: { id }, body: { every: '30d' } });
    await user.setPace({ caps: { searchPagesPerDay: 0 } });
    await user.waitsFor((await user.api.call('POST /dossiers', { body })).jobId, 'daily_cap');
    return undefined;
  },

  async 'an inherited search'(user) {
    await user.setPace({ caps: { searchPagesPerDay: 1 } });
    const { jobId } = await user.api.call('POST /lists/search', {
      body: { search: { keywords: 'engineer' }, maxResults: 40 },
    });
    await user.waitsFor(jobId, 'daily_cap');
    return undefined;
  },
};
