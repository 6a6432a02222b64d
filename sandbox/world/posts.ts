import { Dice } from './dice.js';

export interface Post {
  id: string;
  text: string;
  likes: number;
  comments: number;
  shares: number;
}

const TOPICS = [
  'We cut our release cycle from six weeks to one. Here is what broke first.',
  'Three things that I would tell anyone starting in this field.',
  'Our team in Porto is growing. Come and build with us!',
  'Notes from the autumn fair: everyone is asking about costs.',
  'A year of customer interviews, in five charts.',
  'Welcome to the nine colleagues who joined us this month.',
  'Why we now publish our prices.',
];
const NEWEST = Date.UTC(2026, 10, 30);

/** Newest first. */
export function inventPosts(seed: number, author: string, most: number): Post[] {
  const dice = new Dice(seed, 'posts', author);
  const topics = dice.shuffle(TOPICS);
  return Array.from({ length: dice.below(most + 1) }, (_, back) => ({
    id: String(
      (BigInt(NEWEST - (back * 9 + dice.below(8)) * 86_400_000) << 22n) + BigInt(dice.below(4_000_000)),
    ),
    text: topics[back % topics.length] ?? '',
    likes: dice.below(300),
    comments: dice.below(40),
    shares: dice.below(15),
  }));
}
