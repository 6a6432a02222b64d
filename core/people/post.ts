import { z } from 'zod';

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
