import { expect, test } from 'vitest';
import { isSlackUrl, slackMessage } from '../../../core/webhooks/slack.js';

const messageFor = (text) =>
  slackMessage({
    event: 'message_received',
    tenantName: text,
    data: { userId: 'main', participantName: text, lastMessage: text },
  });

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

test("only Slack's own host counts", () => {
  const urls = [
    'https://hooks.slack.com/services/x',
    'https://hooks.slack.com.evil.example/',
    'https://hooks.slack.com@evil.example/',
    'http://hooks.slack.com/',
  ];
  expect(urls.map((url) => isSlackUrl(new URL(url)))).toEqual([true, false, false, false]);
});
