import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanCompany } from '../../../core/wording/company.js';
import { cleanNames, splitWholeName } from '../../../core/wording/names.js';
import { isSameCompany } from '../../../core/wording/same-company.js';
import { compareNames } from '../../../core/wording/same-person.js';
import { cleanTitle } from '../../../core/wording/title.js';

const firstNameOf = (firstName) => cleanNames({ firstName }).firstName;

test.each([
  ['🚀 Priyamvada', 'Priyamvada'],
  ['Dr. Ilse', 'Ilse'],
  ['J\ufffdrn', undefined],
  ['\x1b[32mIlse\x1b[0m', undefined],
  ['Prof. Dr.-Ing. Jörn', 'Jörn'],
  ['Dr.Tobias', 'Tobias'],
  ['Tobias, PhD', 'Tobias'],
  ['Marit MBA ✨', 'Marit'],
  ['MARIT', 'Marit'],
  ['jean-luc', 'Jean-Luc'],
  ['DeShawn', 'DeShawn'],
  ['Mary Jane', 'Mary Jane'],
  ['Jane Doe', 'Jane'],
  ['Robert (Bob)', 'Robert'],
  ['J. Robert', 'Robert'],
  ['𝗔𝗱𝗮', 'Ada'],
  ['志远', '志远'],
  ['Drew', 'Drew'],
  ["Tan Sri Dato' Paduka Hafiz", 'Hafiz'],
  ['Her Excellency Amina', 'Amina'],
  ['Wing Commander Arjun', 'Arjun'],
  ['Dr. Sri', 'Sri'],
  ['Wing', 'Wing'],
  ['True', undefined],
  ['ツ Marit', 'Marit'],
  ['ღMaritღ', 'Marit'],
  ['乂 Marit 乂', 'Marit'],
  ['伟 Wei', '伟'],
  ['K.', undefined],
  ['🔥', undefined],
  ['N/A', undefined],
])('%s is greeted as %s', (given, expected) => {
  expect(firstNameOf(given)).toBe(expected);
});

test.each([
  ['Dr. Ilka Varnwick, PhD', 'Dr. Ilka', 'Varnwick, PhD'],
  ['van der Brakel, Joost', 'Joost', 'van der Brakel'],
  ['Joost van der Brakel', 'Joost', 'van der Brakel'],
  ['Mr. Tarrow', null, 'Mr. Tarrow'],
])('%s is stored with every word as it came', (whole, firstName, lastName) => {
  expect(splitWholeName(whole)).toEqual({ firstName, lastName });
});

const PIECES =
  `Ilka ILKA varnwick Mary Ann van der O'Brien 伟 Иван Dr. med. Prof PhD MBA Jr. J. JP he/him (she/her) 🚀 | - , & and Co. GmbH Ltd
  S.A. Inc. The at @ former Freelance #N/A null ( ) " BjÃ¶rn &amp; Head of Sales CEO hiring · 41`.split(
    /\s+/,
  );
const mess = fc.oneof(
  {
    arbitrary: fc
      .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 })
      .map((words) => words.join(' ')),
    weight: 4,
  },
  fc.string({ unit: 'grapheme' }),
);
const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 1500 });

test.each([
  ['company', cleanCompany],
  ['title', cleanTitle],
])('cleaning a %s twice changes nothing', (_kind, clean) => {
  holds(mess, (given) => void expect(clean(clean(given))).toBe(clean(given)));
});

test('cleaning names twice changes nothing', () => {
  holds(mess, fc.option(mess), (firstName, lastName) => {
    const once = cleanNames({ firstName, lastName });
    expect(cleanNames(once)).toEqual(once);
  });
});

test('a greeting is never empty and holds no picture', () => {
  holds(
    mess,
    (given) => void expect(firstNameOf(given) ?? 'none').toMatch(/^'?\p{L}\P{Extended_Pictographic}*$/u),
  );
});

test('whatever a name or a company is, it is the same as itself', () => {
  holds(mess, mess, (firstName, lastName) => {
    expect(compareNames({ firstName, lastName }, { firstName, lastName })).toBe('same');
    const company = cleanCompany(firstName);
    if (company) expect(isSameCompany({ names: [company] }, { names: [firstName] })).toBe(true);
  });
});

const compared = (pair) =>
  compareNames(
    ...pair.split(' = ').map((whole) => ({ firstName: whole.split('/')[0], lastName: whole.split('/')[1] })),
  );

test.each([
  'Peggy/Tarrow = Margaret/Pell',
  'Paco/Montavera = Francisco/Montavera Ruiz',
  'Sasha/Velmorova = Александра/Вельморова',
  'Toby/Wrenfield = Tobiah/Wrenfield',
  'JP/Marrable = Jean-Pierre/Marrable',
  'J./Marrable = Jean/Marrable',
  'Anselm/K. = Anselm/Kestrel',
  'Joerg/Mueller = Jörg/Müller',
  'Marie/Tessaly = Anne-Marie/Tessaly',
  'Kevin/Zhang = Wei (Kevin)/Zhang',
  'Xiaoming/Li = Xiao Ming/Li',
  'Wei/Wang = 伟/王',
  'Kevin/Wong = 家明/黃',
  'Kenji/Tanaka = 健二/田中',
  'Yuko/Satoh = 裕子/佐藤',
  'Ken/Yamazaki = 健/山﨑',
  'Aya/Sasaki = 彩/佐々木',
  'Sakura/Ōno = さくら/大野',
  'Grace/Tan = 美玲/陈',
  'Chih-Wei/Hsieh = 志偉/謝',
  'Amy/Zeng = 敏/曾',
  'Leo/Ouyang = 磊/欧阳',
  'Xiaoming/Tarrow = 小明/李',
  '민준/김 = 敏俊/金',
  '黃家明/ = Kevin/Wong',
  '王伟/ = Wei/Wang',
  'Jihoon/Kim = 지훈/김',
  'Minjun/Lee = 민준/이',
  'Mohammed/Al-Harbi = محمد/الحربي',
  'Ali/Hassan = علي/حسن',
  'David/Cohen = דוד/כהן',
  'George/Papadakis = Γιώργος/Παπαδάκης',
  'Priya/Sharma = प्रिया/शर्मा',
  'Somchai/Jaidee = สมชาย/ใจดี',
  'Yevgenia/Larkacre = Евгения/Ларкакр',
  'Dr. Ilka Varnwick/ = 🌱 Ilka/Varnwick, MBA',
  '/Varnwick = Ilka/Varnwick',
])('%s is one person', (pair) => {
  expect(compared(pair)).toBe('same');
});

test.each([
  'Tobiah/Rookdale = Çağla/Rookdale',
  'T./Wrenfield = Tadeusz/Rookdale',
  'Mark/Tarrow = Mary/Tarrow',
  'Daniel/Tarrow = Daniela/Pell',
  'Tobiah/Wrenfield = Ирина/Соколова',
  'Tobiah/Wrenfield = 伟/王',
  'Kevin/Wong = 志远/陈',
  'Kenji/Tanaka = 裕子/佐藤',
  'Maria/Romano = 健二/田中',
  '安/ = Andrew/Tarrow',
  'Tobiah/Wrenfield = فاطمة/الزهراني',
  '/Wrenfield = Çağla/Rookdale',
  'Tobiah/ = Çağla/Rookdale',
  'Thomas/Tarrow = Ilka/Thomas',
])('%s are two', (pair) => {
  expect(compared(pair)).toBe('different');
});

const sharingSurname = (pairs) =>
  pairs
    .split(/,\s+/)
    .map((pair) => pair.split('='))
    .flatMap(([one, other]) => [`${one}/Tarrow = ${other}/Tarrow`, `${other}/Tarrow = ${one}/Tarrow`]);

test("a first name that is misspelled, or only close to the profile's, is a mismatch", () => {
  const pairs =
    sharingSurname(`Mario=Maria, Micheal=Michael, Tobaih=Tobiah, Daniel=Daniela, Daniel=Danielle, Paul=Paula, Paul=Pauline,
    Simon=Simone, Michel=Michele, Eric=Erica, Erik=Eric, Julia=Julian, Julio=Julia, Julia=Juliana, Francesco=Francesca, Andrea=Andrew,
    Alexander=Alexandra, Alexander=Alexandria, Robert=Roberta, Joseph=Josephine, Sara=Sarah, Jon=John, Stephen=Steven, Marc=Mark,
    Catherine=Katherine, Marie=Maria, Mary=Marcus, Mario=Mariana, Ian=Brian, Brain=Brian, Jonh=John, Jenifer=Jennifer, Carlo=Carla,
    Christian=Christina, Christin=Christine, Olivier=Oliver, Mohammed=Muhammad, Juan=Joan, Mario José=Maria José, Mario=Maria José, Jean-Luk=Jean-Luc,
    Марио=Мария, Александр=Александра`);
  expect(pairs.filter((pair) => compared(pair) !== 'different')).toEqual([]);
});

test('a short form, or a spelling without accents, is no mismatch', () => {
  const pairs =
    sharingSurname(`Mike=Michael, Bob=Robert, Pete=Peter, Dave=David, Steve=Steven, Steve=Stephen, Jake=Jacob, Jack=John,
    Johnny=John, Harry=Henry, Tom=Thomas, Tommy=Thomas, Dan=Daniel, Danny=Daniel, Chris=Christopher, Chris=Christina, Alex=Alexandra,
    Liz=Elizabeth, Kate=Katherine, Sam=Samantha, Ben=Benjamin, Matt=Matthew, Nick=Nicholas, Andy=Andrew, Will=William, Jim=James,
    Joe=Joseph, Tony=Anthony, Sue=Susan, Max=Maximilian, Greg=Gregory, Jeff=Jeffrey, Ed=Edward, Kasia=Katarzyna, Pepe=José, Raj=Rajesh,
    Wolfi=Wolfram, Bastien=Sébastien, Саша=Александр, Jose=José, Zoe=Zoë, Francois=François, Lukasz=Łukasz, Soren=Søren, Soeren=Søren,
    Juergen=Jürgen, Jurgen=Jürgen, Haakon=Håkon, Djordje=Đorđe, MARIA=María, Maryjane=Mary Jane, Mary=Mary Jane, Jean Luc=Jean-Luc,
    M.=Maria, Пётр=Петр`);
  expect(pairs.filter((pair) => compared(pair) !== 'same')).toEqual([]);
});

test('a name in Chinese characters is no unrelated English one', () => {
  const rows = '伟/王 志远/陈 秀英/张 家明/黃 丽娜/刘 建国/赵 健二/田中 美咲/鈴木 周小明/ 芳/'.split(' ');
  const given = 'John Susan Jane Tom Dan Naomi Sean Karen Ben Tina Ray Joan'.split(' ');
  const family = 'Smith Reed Wood Moore Shaw Cook Young King Dean May Ware Bain Hope Day Stone'.split(' ');
  const pairs = rows.flatMap((row) =>
    family.map((name, at) => `${row} = ${given[at % given.length]}/${name}`),
  );
  expect(pairs.filter((pair) => compared(pair) !== 'different')).toEqual([]);
});
