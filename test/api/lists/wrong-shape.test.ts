import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { attempt, documentedRoutes } from '../../support/furnished.js';
import { inputBytes } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';
import { rawWorkbook, workbook, zipOf } from '../../support/workbook.js';

const system = sharedSystem({ environment: { ANDANTE_REQUESTS_PER_MINUTE: '1000000' } });

const url = (id) => `linkedin.com/in/${id}`;
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const inline = (text) => `<c t="inlineStr"><t>${text}</t></c>`;

const MESSAGES = ['CONVERSATION ID', 'SENDER PROFILE URL', 'RECIPIENT PROFILE URLS', 'DATE', 'CONTENT'];
const INVITATIONS = ['Sent At', 'Direction', 'inviterProfileUrl', 'inviteeProfileUrl'];

function wrongFiles(owner) {
  const sheet = workbook([['URL'], [url('a-1')]]);
  const withBadRowNumber = (header) =>
    rawWorkbook(`<row>${header.map(inline).join('')}</row><row r="x">${inline('a')}</row>`);
  const messages = (rows) => [[...MESSAGES, 'ATTACHMENTS'], ...rows].join('\n');
  return {
    nothing: '',
    'white space': ' \r\n\t',
    'a byte-order mark': '\ufeff',
    NULs: new Uint8Array(64),
    'half a UTF-16 character': new Uint8Array([0xff, 0xfe, 0x3d, 0xd8]),
    'a web page': '<!doctype html><title>Sign in</title>',
    'a gzip archive': gzipSync('URL'),
    'an empty zip': zipOf({}),
    'a Word document': zipOf({ 'word/document.xml': '<document/>' }),
    'a workbook cut short': sheet.slice(0, -30),
    'a workbook with no rows': workbook([]),
    'a workbook whose sheet is no XML': rawWorkbook('<row><'),
    'leads with a row number that is none': withBadRowNumber(['URL']),
    'messages with a row number that is none': withBadRowNumber(MESSAGES),
    'invitations with a row number that is none': withBadRowNumber(INVITATIONS),
    'half a character in a link': workbook([
      ['URL', 'Slug', 'Company'],
      [url('a-1'), '_xD800_', { text: 'Velmora', formula: 'HYPERLINK("linkedin.com/company/a"&B2)' }],
    ]),
    'a quotation mark as the separator': `sep="\nURL\n"${url('a-1')}"`,
    'JSON null': 'null',
    'an empty JSON list': '[]',
    'JSON of mixed items': `[[], {}, null, [[1]], {"__proto__": {"url": "${url('a-1')}"}}, "\\ud800\\u0000"]`,
    'JSON cut short': '[{"url": "lin',
    'a HAR file with odd entries': '{"log": {"entries": [null, 1, [], {"request": {"url": {}}}]}}',
    cookies: inputBytes('cookie-editor.json'),
    'the header of messages.csv': messages([]),
    'messages with short rows': messages([['2-a'], [`2-a,${owner}`], [`2-a,${owner},,1e400`]]),
    'invitations with short rows': `${INVITATIONS}\n99999\n00000,OUT,${owner},${url('a-1')}`,
    'a conversation of 40,000 people': messages(
      many(20, (row) => [
        '2-a',
        owner,
        many(2000, (at) => url(`p${row}-${at}`)).join(' '),
        '2024-01-01',
        'Hi',
      ]),
    ),
    // A pattern that backtracks would take minutes over either of these.
    'long runs of brackets': many(10, () => '['.repeat(99_000).replace('[', 'a')).join('\n'),
    'long runs of commas': messages(
      many(10, (at) => ['2-b', owner, url('a-1'), '2024-01-01', at, `"a${','.repeat(99_000)}"`]),
    ),
  };
}

test('a file of the wrong shape is imported or rejected with a fix, on every route that takes a file', async () => {
  const user = await system.account();
  await user.patch('/accounts/main', { paused: true });
  const steps = [{ type: 'invite' }];
  const { list } = await user.post('/lists', url('a-0'));
  const { campaign } = await user.post('/campaigns', {
    type: 'outreach',
    name: 'Open',
    keepOpen: true,
    steps,
  });
  const uploads = (await documentedRoutes(system))
    .filter(({ requestBody }) => requestBody?.content['application/octet-stream'])
    .map(({ method, path }) => (body) => ({
      method,
      path: path.replace('{id}', path.startsWith('/lists') ? list.id : campaign.id),
      query: path === '/attachments' ? { name: 'plan.pdf' } : {},
      body,
    }));
  expect(uploads.length).toBeGreaterThanOrEqual(9);
  const definition = (file) => ({
    method: 'PUT',
    path: '/definitions',
    body: {
      definition: { key: 'spring', type: 'outreach', name: 'Spring', steps },
      leadFile: { base64: Buffer.from(file).toString('base64') },
      dryRun: true,
    },
  });

  const failures = [];
  for (const [name, file] of Object.entries(wrongFiles(url(user.publicId))))
    for (const request of [...uploads, definition].map((requestWith) => requestWith(file))) {
      const { status, text } = await attempt(system, user.key, request);
      const isExplained = status >= 400 && status < 500 && JSON.parse(text).errors[0].action;
      if (status >= 300 && !isExplained) failures.push(`${status} for ${name} on ${request.path}`);
    }
  expect(failures).toEqual([]);
});
