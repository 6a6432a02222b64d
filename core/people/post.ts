import { z } from 'zod';
import type { PersonCard } from './person.js';

const count = z.number().nullable();

export const postSchema = z.object({
  urn: z.string(),
  author: z.string().nullable(),
  text: z.string().nullable(),
  postedAt: z.string(),
  repost: z.boolean(),
  likes: count,
  comments: count,
  shares: count,
});
export type Post = z.infer<typeof postSchema>;

/** Someone who reacted to a post or commented on it, with LinkedIn's code for the reaction, or the comment's text. */
export type Responder = PersonCard & { response: string | null };

const REACTION_NAMES: Record<string, string> = {
  LIKE: 'Like',
  PRAISE: 'Celebrate',
  APPRECIATION: 'Support',
  EMPATHY: 'Love',
  INTEREST: 'Insightful',
  ENTERTAINMENT: 'Funny',
};

export const POST_PARTS = ['comments', 'reactions'] as const;
export type PostPart = (typeof POST_PARTS)[number];

/** The template fields that each part of a post gives its leads. */
export const POST_FIELDS = {
  comments: ['postUrl', 'comment'],
  reactions: ['postUrl', 'reaction', 'reactionName'],
};

export function fieldsOf(postUrn: string, part: PostPart, { response }: Responder): Record<string, string> {
  const values = [
    `https://www.linkedin.com/feed/update/${postUrn}/`,
    response,
    REACTION_NAMES[response ?? ''],
  ];
  return Object.fromEntries(
    POST_FIELDS[part].flatMap((name, place) => (values[place] ? [[name, values[place]]] : [])),
  );
}
