import { expect, test } from 'vitest';
import { absenceIn, awayMessage } from '../../../core/inbox/away.js';

const WEDNESDAY = new Date('2027-03-03T10:00:00Z');

test.each([
  [
    'Thanks for your message. I am out of the office until 15 March with limited access to LinkedIn.',
    '2027-03-15',
  ],
  [
    "Hi,\n\nI'm on annual leave from March 1st to March 12th and will respond on my return.\n\nBest regards,\nIlka Varnwick",
    '2027-03-12',
  ],
  ['Out of office until Monday.', '2027-03-08'],
  ["I'm currently out of the office.", null],
  [
    'I am on parental leave until 1 September 2027. For urgent matters please contact ops@oakhollow.example.',
    '2027-09-01',
  ],
  ['Automatic reply: back on 2027-04-06', '2027-04-06'],
  ['I am away until Jan 5 and not checking messages.', null],
  ["I'm OOO until 3/12, back on the 15th", '2027-03-12'],
  ['I am on vacation until 04/03.', '2027-04-03'],
  ['I am on holiday until the 19th.', '2027-03-19'],
  [
    'Vielen Dank für Ihre Nachricht. Ich bin bis zum 12.03.2027 nicht im Büro. In dringenden Fällen wenden Sie sich bitte an Herrn Tarrow.',
    '2027-03-12',
  ],
  ['Ich bin bis 9. April im Urlaub und ab dem 12. April wieder erreichbar.', '2027-04-12'],
  ["Bonjour, je suis absente jusqu'au 1er avril. Je vous répondrai à mon retour. Cordialement", '2027-04-01'],
  ['Gracias por tu mensaje. Estaré fuera de la oficina hasta el 22 de marzo.', '2027-03-22'],
  ['Estou de férias até 20 de março, com acesso limitado.', '2027-03-20'],
  ['Sono fuori ufficio fino al 10 marzo. Risponderò al mio rientro.', '2027-03-10'],
  ['Ik ben afwezig tot en met 19 maart.', '2027-03-19'],
  ['Jag är på semester och är tillbaka den 29 mars.', '2027-03-29'],
  ['Jestem na urlopie do 15 marca.', '2027-03-15'],
  ['Я в отпуске до 17 марта.', '2027-03-17'],
  ['3月15日まで不在にしております。', '2027-03-15'],
  ['自动回复：我正在休假，3月8日返回。', '2027-03-08'],
])('%s is an away message', (text, lastDay) => {
  expect(awayMessage(text, WEDNESDAY)).toEqual({ lastDay });
});

test.each([
  "I'm out of office until Monday, but this sounds great.",
  "I'm on vacation until 15 March. Can you ping me then?",
  'I am on leave until April 5. Not interested, thanks.',
  "I'm out of the office until Friday. We already use another vendor.",
  "I'm out of the office until Friday and we already use another vendor.",
  "I'm away until Monday, Tuesday at 3 works for me.",
  "I'm on holiday until 9 March. No.",
  'Sorry for the delay, I was out of the office.',
  'My colleague is on parental leave until June 1.',
  'We build out of office software.',
  "I'm on vacation",
  'Your automatic reply said you were back on Monday.',
  'Automatic reply: just kidding, yes please',
  'This is an automated message, right. Stop it, I will not be back on this.',
  'Ich bin bis 12.03. im Urlaub, danach gerne.',
  "Je suis en congé jusqu'au 8 mars, mais votre offre m'intéresse.",
  'Estoy de vacaciones hasta el lunes, hablamos a la vuelta.',
  'Thanks!',
  '👍',
  '',
])('%s is a reply', (text) => {
  expect(awayMessage(text, WEDNESDAY)).toBeUndefined();
});

test("a day is counted from the reader's date, and over the year's end", () => {
  const late = new Date('2027-12-30T23:30:00Z');
  expect(absenceIn('Back tomorrow', late, 'Asia/Tokyo')).toEqual({ lastDay: '2028-01-01' });
  expect(absenceIn('Gone fishing till Jan 5', late)).toEqual({ lastDay: '2028-01-05' });
});
