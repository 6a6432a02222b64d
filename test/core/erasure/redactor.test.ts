import { describe, expect, test } from 'vitest';
import { uniqueName } from '../../../core/erasure/name-mentions.js';
import { Redactor } from '../../../core/erasure/redactor.js';
import { memberNumberOf } from '../../../core/people/member-number.js';
import { seededRandom } from '../../../core/random.js';
import { isRedactionOf } from '../../../core/wording/erased-mark.js';

/** An id laid out as LinkedIn's are. */
function idOf(kind, number, signature = 7) {
  const bytes = Buffer.alloc(29, signature);
  bytes.writeUInt16BE(kind === 'member' ? 0x2a : 0x2c);
  bytes.writeUIntBE(number, 2, 6);
  return bytes.toString('base64url');
}

const MEMBER = idOf('member', 4242);
const SALES = idOf('sales', 4242, 9);
const NOBODY = { people: [], companies: [] };
const IDRIS = { firstName: 'Idris', lastName: 'Okonkwo' };

const redactorOf = (person, others) =>
  new Redactor(
    { memberId: MEMBER, publicId: 'idris', emails: ['idris@x.com'], ...person },
    uniqueName({ ...IDRIS, ...person }, { ...NOBODY, ...others }),
  );

/** What must go stands between « and ». */
function check(text, person, others) {
  const redactor = redactorOf(person, others);
  const original = text.replace(/[«»]/g, '');
  expect(redactor.value(original)).toBe(text.replace(/«.*?»/g, '[erased]'));
  if (original !== text) expect(JSON.stringify(original)).toMatch(new RegExp(redactor.search, 'iu'));
}

const IDS = [
  'https://www.linkedin.com/in/«idris»',
  '(de.linkedin.com/in/«IDRIS»/?trk=x)',
  'linkedin.com/mwlite/in/«%69dris».',
  'see /in/«idris», please',
  'https://r.example/?u=https%3A%2F%2Fwww.linkedin.com%2Fin%2F«idris»%2F',
  'linkedin.com/posts/«idris»_news-activity-1',
  `linkedin.com/in/«${MEMBER.toLowerCase()}»`,
  `urn:li:fsd_profile:«${MEMBER}»`,
  `urn%3Ali%3Afsd_profile%3A«${MEMBER}»`,
  `linkedin.com/sales/lead/«${SALES}»,NAME_SEARCH,x`,
  'urn:li:member:«4242»',
  'Write to «Idris@X.com».',
  '<mailto:«idris@x.com»?subject=Hi>',
  'to=«idris%40x.com»&a',
];
const OTHERS = [
  'Hi Idris, idris and IDRIS',
  'linkedin.com/in/idris-k linkedin.com/in/idris2 linkedin.com/in/idris_k linkedin.com/in/idris%C3%A9',
  'linkedin.com/company/idris shop.example/in/idris notlinkedin.com/in/idris',
  'anidris@x.com an.idris@x.com an-idris@x.com idris@x.com.au idris@x.community',
  `${idOf('member', 4243)} ${idOf('sales', 4243)} urn:li:member:42421`,
  'Okonkwo, Idris and Tom came',
  'Idris Okonkwos and Idris Okonkwo-Bello',
  'Femi Idris Okonkwo met Idris Okonkwo Bello',
  'Idris Okonkwo Jr. founded idris okonkwo ltd and Idris Okonkwo & Partners',
  'She works at Idris Okonkwo',
];
const NAMES = [
  '«Idris Okonkwo»',
  '«Okonkwo, Idris»',
  "Ask «Idris Okonkwo» about it, or «idris  okonkwo»'s team",
  'Dr «IDRIS OKONKWO» PhD, our CEO «Idris Okonkwo».',
  'keywords%3A«Idris%2520Okonkwo»',
];

test.each([...IDS, ...OTHERS, ...NAMES])('%s', (text) => check(text));

describe('a public id', () => {
  test.each([
    ['pricing', 'Our pricing'],
    ['web3', 'On web3'],
    ['office365', 'We use office365'],
    ['growth-hacking', 'On growth-hacking'],
    ['jean-pierre', 'Hi Jean-Pierre'],
    ['idris-okonkwo', 'id «idris-okonkwo», not idris-okonkwo-2, idris-okonkwo.com or x.com/idris-okonkwo'],
    ['io-4a2b19c7', 'id=«io-4a2b19c7»'],
    ['josé-ñ', 'linkedin.com/in/«JOS%C3%89-%c3%b1»/'],
    ['josé-ñ', 'linkedin.com/in/«jose\u0301-n\u0303» linkedin.com/in/jose-n'],
    ['иван', 'linkedin.com%2Fin%2F«%25D0%25B8%25D0%25B2%25D0%25B0%25D0%25BD»'],
  ])('%s in "%s"', (publicId, text) => check(text, { publicId }));
});

describe('a name', () => {
  test.each([
    ['Will', 'Power', 'It takes will power. Will Power helps.'],
    ['Sukarno', null, 'Ask Sukarno'],
    ['Idris', 'O.', 'Ask Idris O. now'],
    ['José', 'Núñez, PhD', 'Ask «JOSÉ NÚÑEZ» or «Jose Nunez»'],
    ['Niamh', "O'Dowd", 'Ask «Niamh O’Dowd»'],
  ])('%s %s in "%s"', (firstName, lastName, text) => check(text, { firstName, lastName }));

  test.each([
    [{ people: [{ firstName: 'Ídris', lastName: 'Okonkwo, MBA' }] }, 'Ask Idris Okonkwo'],
    [{ people: [{ firstName: 'Idris Okonkwo', lastName: null }] }, 'Ask Idris Okonkwo'],
    [{ companies: ['Idris Okonkwo GmbH'] }, 'Ask Idris Okonkwo'],
    [{ companies: ['Idris Okonkwo Design'] }, '«idris okonkwo» sold idris okonkwo design'],
    [{ people: [{ firstName: 'Mark Idris', lastName: 'Okonkwo' }] }, 'Mark Idris Okonkwo, «Idris Okonkwo»'],
  ])('beside %j', (others, text) => check(text, {}, others));
});

test('in JSON only their own records go, and no key changes', () => {
  const others = { publicId: 'tom', firstName: 'Idris', headline: 'Aide to Idris Okonkwo' };
  const value = {
    results: [{ memberId: MEMBER }, { publicId: 'idris' }, { person: { memberId: MEMBER } }, others],
    steps: [{ type: 'message', text: `See /in/idris` }],
    fields: { 'Idris Okonkwo': 'yes', memberId: MEMBER, city: 'Lagos' },
    company: { slug: 'idris', name: 'Idris' },
  };
  expect(redactorOf().value(value)).toEqual({
    ...value,
    results: [{ ...others, headline: 'Aide to [erased]' }],
    steps: [{ type: 'message', text: 'See /in/[erased]' }],
    fields: { 'Idris Okonkwo': 'yes', memberId: '[erased]', city: 'Lagos' },
  });
});

test("both kinds of id have the member's number in them", () => {
  expect([MEMBER.slice(0, 4), SALES.slice(0, 4)]).toEqual(['ACoA', 'ACwA']);
  expect([MEMBER, SALES].map(memberNumberOf)).toEqual([4242, 4242]);
});

test('in any mix of texts just the mentions go, and the result is known as a redaction of the original', () => {
  const random = seededRandom('erasure');
  const parts = [...IDS, ...OTHERS, ...NAMES].filter((part) => !part.startsWith('«Okonkwo,'));
  const pick = () => parts[Math.floor(random() * parts.length)];
  const redactor = redactorOf();
  for (let round = 0; round < 200; round++) {
    const text = [pick(), pick(), pick()].join('\n');
    const original = text.replace(/[«»]/g, '');
    const redacted = redactor.value(original);
    expect(redacted).toBe(text.replace(/«.*?»/g, '[erased]'));
    expect(isRedactionOf(redacted, original)).toBe(text !== original);
    expect(isRedactionOf(`${redacted}!`, original)).toBe(false);
  }
});
