import { expect, test } from 'vitest';
import { isSlackUrl, slackMessage } from '../../../core/webhooks/slack.js';

const surroundings = { dashboardUrl: 'https://andante.example' };

const messageFor = (text) =>
  slackMessage(
    {
      event: 'message_received',
      tenantName: text,
      data: { userId: 'main', participantName: text, lastMessage: text },
    },
    surroundings,
  );

test("a stranger's text can mention nobody and link nowhere", () => {
  const message = messageFor('<!channel> <https://evil.example|Click> & *bold*');
  expect(JSON.stringify(message)).not.toMatch(/[<>]|"mrkdwn",/);
  expect(message.blocks[2].text).toEqual({
    type: 'plain_text',
    text: '&lt;!channel&gt; &lt;https://evil.example|Click&gt; &amp; *bold*',
    emoji: false,
  });
});

test.each(['<', '🙂'])("a long run of %s is cut within Slack's limit, at a whole character", (character) => {
  const { text } = messageFor(character.repeat(8000)).blocks[2].text;
  expect(text.length).toBeLessThanOrEqual(3000);
  expect(text).toMatch(/^((&lt;)+|(🙂)+)…$/u);
});

test("a full digest of strangers' longest texts stays plain, and within Slack's limits", () => {
  const name = '<!channel> *&'.repeat(100);
  const counts = { invited: 1, accepted: 1, messaged: 1, replied: 1, interested: 1 };
  const some = (length, item) => Array.from({ length }, () => item);
  const data = {
    from: '2027-03-01',
    to: '2027-03-02',
    results: counts,
    campaigns: some(10, { name, ...counts }),
    unanswered: { count: 900, latest: some(5, { conversationId: 'c', person: { name, headline: name } }) },
    changes: { count: 900, latest: some(10, { name, message: name }) },
    stuck: { count: 900, items: some(10, { message: name }) },
  };
  const { blocks } = slackMessage({ event: 'daily_digest', tenantName: name, data }, surroundings);
  const texts = blocks.flatMap(({ text, fields, elements }) => fields ?? elements ?? text);
  expect(texts.filter(({ text }) => text.length > 3000 || text.includes('<!'))).toEqual([]);
  expect(Math.max(...blocks.map(({ fields = [] }) => fields.length))).toBe(10);
  expect(texts.filter(({ type, text }) => type === 'mrkdwn' && text.includes('channel'))).toEqual([]);
  expect(blocks[1].text.text).toBe(
    '*Results for Mon 1 Mar to Tue 2 Mar*  <https://andante.example/#/results|See the results>',
  );
  expect(blocks.at(-2).text.text).toMatch(/\n• and 890 more$/);
});

test("only Slack's own host counts", () => {
  const urls = [
    'https://hooks.slack.com/services/x',
    'https://hooks.slack.com.evil.example/',
    'https://hooks.slack.com@evil.example/',
    'http://hooks.slack.com/',
  ];
  expect(urls.map((url) => isSlackUrl(new URL(url)))).toEqual([true, false, false, false]);
});
