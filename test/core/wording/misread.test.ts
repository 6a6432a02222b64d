import { TextDecoder } from '@exodus/bytes/encoding.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanCompany } from '../../../core/wording/company.js';
import { isMisread } from '../../../core/wording/misread.js';
import { cleanNames } from '../../../core/wording/names.js';

const misread = (text, encoding) => new TextDecoder(encoding).decode(Buffer.from(text));

const NAMES =
  'Björn Renée Élise Jędrzej Łukasz Šimon Śliwa Çağla İpek Ștefan Jiří Nguyễn Иван Γιώργος محمد דוד 伟 太郎 민준 สมชาย O’Neil 🌱'.split(
    ' ',
  );

test.each([
  ['windows-1252', NAMES],
  ['windows-1250', ['Jędrzej', 'Michał', 'Renée', 'Björn']],
  ['windows-1251', ['Иван', 'Татьяна']],
  ['macintosh', ['Renée', 'Björn', 'José', 'O’Neil']],
])('UTF-8 that was read as %s is recognised, and gives no value', (encoding, names) => {
  const damaged = names.map((name) => misread(name, encoding));
  expect(damaged.filter((text) => !isMisread(text))).toEqual([]);
  expect(
    damaged.flatMap((text) => cleanNames({ firstName: text }).firstName ?? cleanCompany(text) ?? []),
  ).toEqual([]);
});

test('sound text is never taken for misread', () => {
  const words = [
    ...NAMES,
    ...'TOMÁŠ PERÚ® NESTLÉ™ SÃO JOÃO Ângela Åsa MALMÖ’S Úžasný váš kéž „Fuß“ «\xa0café\xa0» passionné·e Ø12 3×½ 20°C 5€ m² √2 ¿Qué? Россия РСФСР «РС» Ărău déjà…'.split(
      ' ',
    ),
  ];
  const texts = fc.array(fc.constantFrom(...words)).map((some) => some.join(' '));
  fc.assert(
    fc.property(texts, (text) => !isMisread(text)),
    { seed: 1, numRuns: 500 },
  );
});
