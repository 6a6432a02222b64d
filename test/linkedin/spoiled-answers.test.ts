import { expect, test } from 'vitest';
import { OPERATION_NAMES } from '../../core/operations/operations.js';
import { seededRandom } from '../../core/random.js';
import { LinkedInError } from '../../linkedin/errors.js';
import { shapeOf } from '../../linkedin/wire/shape.js';
import { verifyReported } from '../../scripts/captures/report.js';
import { spoilings } from '../support/spoil.js';
import { sharedSandbox } from '../support/voyager.js';

const signIn = sharedSandbox();
const [PAGE, POST] = [{ start: 0, count: 10 }, 'urn:li:activity:7100000000000000012'];

/** LinkedIn leaves these out to say "none", so dropping one makes another true answer. Retyping one does not. */
const ABSENCE_IS_A_VALUE =
  /dateRange(\.end)?$|phoneNumbers$|websites$|twitterHandles$|renderContent(\.#\.\w+)?$|reactionSummaries$|disabledFeatures(\.#\.\w+)?$|messages(\.elements)?$|messageBodyRenderFormat$|groupChat$|viewerReacted$/;

/** They tell what is missing, and are no values of their own. */
const ACCOUNTS = ['incomplete', 'coverage', 'unreadable', 'raw', 'nextStart'];

function admits(got, truth, key) {
  if (got.incomplete) return got.incomplete.includes(key);
  if (got.coverage)
    return (
      got.coverage.unreadable > 0 || got.coverage.given < Math.min(truth.coverage.given, got.coverage.total)
    );
  return got.unreadable > 0;
}

/** Where a value is neither right nor unknown. A list may lack entries only if its result says so. */
function wrongIn(got, truth, path = '', mayLack = false) {
  if (got === null || got === undefined) return [];
  // Beside an attachment or an advert, a message need have no words.
  if (got.text === '' && (got.sponsored || got.attachments.length > 0))
    return wrongIn({ ...got, text: null }, truth, path);
  if (typeof truth !== 'object' || truth === null)
    return got === truth || (mayLack && got < truth) ? [] : [`${path} = ${JSON.stringify(got)}`];
  if (!Array.isArray(truth))
    return Object.keys(truth)
      .filter((key) => !ACCOUNTS.includes(key))
      .flatMap((key) => wrongIn(got[key], truth[key], `${path}.${key}`, admits(got, truth, key)));
  if (got.length === truth.length) return got.flatMap((item, at) => wrongIn(item, truth[at], `${path}.#`));
  const isPart = got.every((item) => truth.some((one) => wrongIn(item, one).length === 0));
  return isPart && (mayLack || TELLS_OF_SOME.test(path))
    ? []
    : [`${path} has ${got.length} of ${truth.length}`];
}

/** Lists that claim only what they hold: suggestions of people, the latest posts and news, and a company's tags. */
const TELLS_OF_SOME = /^(also_viewed|member_posts|company_posts)$|\.(notifications|industries|specialities)$/;

/** Each read, with the request whose answer is spoilt. Requests before that one are refused, so that it is reached. */
async function readsFor({ sandbox, memberId: viewer, someone }) {
  const { connections } = await sandbox.person({ id: viewer });
  const isStranger = ({ memberId }) => !connections.includes(memberId);
  const person = await someone(
    (one) =>
      isStranger(one) &&
      one.positions.length === 3 &&
      one.skills.length > 1 &&
      one.email &&
      !one.lacksRelationship,
  );
  const busy = await someone((one) => one.positions.length > 10 && one.lacksRelationship);
  const friends = await Promise.all(connections.slice(0, 20).map((id) => sandbox.person({ id })));
  const author = friends.find(({ hidden, posts }) => !hidden && posts.length > 1);
  const company = await sandbox.company({ company: 'foxglove-health' });
  await sandbox.fillInbox({ viewer, threads: 6 });
  const { threadId, id } = await sandbox.message({
    viewer,
    member: person.memberId,
    text: 'Hello',
    fromOwner: true,
  });
  await sandbox.editMessage({ viewer, threadId, id, reaction: '👍' });
  await sandbox.see({ viewer, threadId });
  await sandbox.message({ viewer, member: person.memberId, text: 'The plan', file: 'plan.pdf' });
  for (const { memberId: member } of [person, busy]) {
    for (const fromOwner of [true, false]) await sandbox.invite({ viewer, member, fromOwner, note: 'Hi' });
    await sandbox.notify({
      viewer,
      member,
      type: 'REACTED_TO_YOUR_UPDATE',
      subject: `urn:li:activity:7${member.length}${member.charCodeAt(9)}`,
    });
  }
  const profileOf = (one, options) => async (linkedin) => (await linkedin.profile(one, options)).profile;
  const [keywords, opening] = ['sales', company.openings[0].id];
  return [
    ['profile', /FullProfileWith/, profileOf(person)],
    ['degree', /WebTopCardCore/, profileOf(busy)],
    ['followers', /TopCardComplete/, profileOf(person, { followers: true })],
    ['positions', /profilePositions/, profileOf(busy)],
    ['educations', /profileEducations/, profileOf(person, { everySection: true })],
    ['skills', /profileSkills/, profileOf(person, { everySection: true })],
    ['languages', /profileLanguages/, profileOf(person, { everySection: true })],
    ['contact', /c7452e58/, profileOf(person, { contact: true })],
    ['endorsements', /sectionType:skills/, profileOf(person, { endorsements: true })],
    [
      'also_viewed',
      /sectionType:browsemap/,
      (linkedin) => linkedin.alsoViewed({ memberId: person.memberId }),
    ],
    ['people_search', /Clusters/, (linkedin) => linkedin.searchPeople({ keywords }, PAGE)],
    ['people_search', /dash\/clusters/, (linkedin) => linkedin.searchPeople({ keywords }, PAGE), /Clusters/],
    ['member_posts', /ProfileUpdates/, (linkedin) => linkedin.memberPosts(author.memberId, 4)],
    ['post_author', /updates/, (linkedin) => linkedin.postAuthor(`urn:li:activity:${author.posts[0].id}`)],
    ['post_reactions', /Reactions/, (linkedin) => linkedin.reactions(POST, PAGE)],
    ['post_comments', /DashComments/, (linkedin) => linkedin.comments(POST, PAGE), /feed\/comments/],
    ['post_comments', /feed\/comments/, (linkedin) => linkedin.comments(POST, PAGE), /DashComments/],
    ['post', /updates/, (linkedin) => linkedin.postThread(POST)],
    ['saved_searches', /Saved/, (linkedin) => linkedin.savedInSales('savedSearch', 0)],
    ['lead_lists', /Lists/, (linkedin) => linkedin.savedInSales('leadList', 0)],
    ['company_search', /Clusters/, (linkedin) => linkedin.searchCompanies('foxglove', PAGE)],
    ['typeahead', /Typeahead/, (linkedin) => linkedin.typeahead('company', 'foxglove')],
    ['connections', /connections/, (linkedin) => linkedin.connections(PAGE)],
    ['connections', /ships\/connections/, (linkedin) => linkedin.connections(PAGE), /dash\/connections/],
    ['company', /companies/, (linkedin) => linkedin.company({ companySlug: company.slug })],
    ['company_posts', /PageUpdates/, (linkedin) => linkedin.companyPosts({ companyId: company.id }, 3)],
    ['job_search', /JobCards/, (linkedin) => linkedin.searchJobs({ companyId: company.id }, PAGE)],
    ['job_posting', /jobPostings\//, (linkedin) => linkedin.posting(opening)],
    ['job_posting', /DashJobPostings/, (linkedin) => linkedin.posting(opening), /jobPostings\//],
    ['sales_search', /LeadSearch/, (linkedin) => linkedin.searchSalesLeads({ keywords }, PAGE)],
    ['inbox_changes', /Conversations/, (linkedin) => linkedin.threadChanges(null)],
    ['conversations', /Conversations/, (linkedin) => linkedin.threadsPage('PRIMARY_INBOX', null)],
    ['older_messages', /Messages/, (linkedin) => linkedin.messagesUpTo(threadId, Date.UTC(2099, 0), 20)],
    ['thread_lookup', /recipients/, (linkedin) => linkedin.threadsWith(person.memberId)],
    ['compose_options', /ComposeOptions/, (linkedin) => linkedin.composeOptions(person.memberId)],
    ['messages', /Messages/, (linkedin) => linkedin.newestMessages(threadId, null)],
    ['seen_receipts', /Receipts/, (linkedin) => linkedin.seenReceipts(threadId)],
    ['sent_invitations', /ViewsV2/, (linkedin) => linkedin.invitations('out', PAGE)],
    [
      'received_invitations',
      /DashInvitationViews/,
      (linkedin) => linkedin.invitations('in', PAGE),
      /\/invitationViews/,
    ],
    ['notifications', /NotificationCards/, (linkedin) => linkedin.notifications(0)],
  ];
}

/** Runs a read on the sandbox's answers, of which each is fetched once. With `body`, that stands for all that match. */
function replayer({ through, ask }, [, target, read, refused]) {
  const answers = new Map();
  const replay = (body) =>
    read(
      through(async (request) => {
        if (refused?.test(request.path)) return { status: 410, body: '' };
        if (!answers.has(request.path)) answers.set(request.path, await ask(request));
        return body && target.test(request.path) ? { status: 200, body } : answers.get(request.path);
      }),
    );
  return { replay, answer: () => [...answers].find(([path]) => target.test(path))[1].body };
}

test('with any field dropped, nulled or retyped, a read is right, says what it lacks, or fails clearly', async () => {
  const client = await signIn();
  const [wrong, tally] = [[], { answered: 0, failed: 0 }];
  const reads = await readsFor(client);
  expect(new Set(reads.map(([operation]) => operation))).toEqual(new Set(OPERATION_NAMES));
  for (const read of reads) {
    const { replay, answer } = replayer(client, read);
    const truth = await replay();
    for (const { field, how, body } of spoilings(
      answer(),
      seededRandom(`${process.env.SEED ?? 1} ${read[0]}`),
    )) {
      const got = await replay(body).catch((error) => error);
      tally[got instanceof Error ? 'failed' : 'answered']++;
      if (got instanceof LinkedInError && got.kind === 'unexpected') continue;
      if (got instanceof Error) throw got;
      // A headline comes both bare and wrapped.
      if (how === 'retype' && field.endsWith('Lockup.subtitle')) continue;
      if (how !== 'retype' && ABSENCE_IS_A_VALUE.test(field)) continue;
      wrong.push(...[...new Set(wrongIn(got, truth, read[0]))].map((fault) => `${how} ${field}: ${fault}`));
    }
  }
  expect(wrong.join('\n')).toBe('');
  expect(tally.answered).toBeGreaterThan(1000);
  expect(tally.failed).toBeGreaterThan(100);
}, 120_000);

test("each answer's shape has none of its names, ids or texts, and can still be read", async () => {
  const client = await signIn();
  for (const read of await readsFor(client)) {
    const { replay, answer } = replayer(client, read);
    const values = [];
    JSON.stringify(await replay(), (key, value) => {
      if (['raw', 'response', 'type', 'kind', 'event', 'form', 'direction'].includes(key)) return undefined;
      if (String(value).length > 4 && typeof value !== 'object' && typeof value !== 'boolean')
        values.push(String(value));
      return value;
    });
    const shape = shapeOf(JSON.parse(answer()));
    const text = JSON.stringify(shape).replace(/"com\.linkedin[\w.]+"/g, '');
    expect(
      values.filter((value) => text.includes(value)),
      read[0],
    ).toEqual([]);
    verifyReported({ operation: read[0], shape });
  }
});
