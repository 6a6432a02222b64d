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

const REACTIONS = ['LIKE', 'LIKE', 'LIKE', 'PRAISE', 'EMPATHY', 'INTEREST', 'APPRECIATION', 'ENTERTAINMENT'];
const COMMENTS = [
  'Well put.',
  'We saw the same last year.',
  'Could you share the numbers?',
  'Congratulations to the team!',
];

export interface Responses {
  /** Every fifth post keeps them under a second id. */
  threadUrn: string;
  /** With no member, it is a company's. */
  reactions: { member: number | null; type: string }[];
  comments: { member: number | null; text: string }[];
}

/** Any id is a post, and its last digits say how it went: 000 is deleted, 001 has no responses. */
export function inventResponses(seed: number, worldSize: number, id: string): Responses | undefined {
  if (id.endsWith('000')) return undefined;
  const dice = new Dice(seed, 'responses', id);
  const first = dice.below(worldSize);
  const member = (place: number): number | null => (place === 3 ? null : (first + place * 7) % worldSize);
  const [reactions, comments] = id.endsWith('001') ? [0, 0] : [55 + dice.below(20), 6 + dice.below(6)];
  return {
    threadUrn: id.endsWith('5') ? `urn:li:ugcPost:9${id}` : `urn:li:activity:${id}`,
    reactions: Array.from({ length: reactions }, (_, place) => ({
      member: member(place),
      type: dice.pick(REACTIONS),
    })),
    // Some of them reacted too, and the first comments twice.
    comments: Array.from({ length: comments }, (_, place) => ({
      member: member(place === 1 ? 0 : place === 2 ? 3 : place * 16),
      text: `${dice.pick(COMMENTS)} (${place + 1})`,
    })),
  };
}
