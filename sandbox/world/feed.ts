import { inventPosts, inventResponses, type Post, type Responses } from './posts.js';

export interface NewPost {
  /** A member id or a company's id. */
  author: string;
  id: string;
  text: string;
}

/** A comment if it has a text, and otherwise a reaction. */
export interface NewResponse {
  post: string;
  member: number;
  comment?: string;
}

/** The invented posts and responses, with those that have been added since the world began. Both are newest first. */
export class Feed {
  readonly #posts: NewPost[] = [];
  readonly #responses: NewResponse[] = [];

  constructor(
    private readonly seed: number,
    private readonly worldSize: number,
  ) {}

  addPost(post: NewPost): void {
    this.#posts.unshift(post);
  }

  addResponse(response: NewResponse): void {
    this.#responses.unshift(response);
  }

  /** Only for a post that was added. */
  authorOf(id: string): string | undefined {
    return this.#posts.find((post) => post.id === id)?.author;
  }

  postsOf(author: string, mostInvented: number): Post[] {
    const added = this.#posts
      .filter((post) => post.author === author)
      .map(({ id, text }) => ({ id, text, likes: 0, comments: 0, shares: 0 }));
    return [...added, ...inventPosts(this.seed, author, mostInvented)].map((post) => {
      const { reactions, comments } = this.#addedTo(post.id);
      return { ...post, likes: post.likes + reactions.length, comments: post.comments + comments.length };
    });
  }

  responsesTo(id: string): Responses | undefined {
    const first = this.authorOf(id)
      ? { threadUrn: `urn:li:activity:${id}`, reactions: [], comments: [] }
      : inventResponses(this.seed, this.worldSize, id);
    const added = this.#addedTo(id);
    return (
      first && {
        threadUrn: first.threadUrn,
        reactions: [...added.reactions, ...first.reactions],
        comments: [...added.comments, ...first.comments],
      }
    );
  }

  #addedTo(id: string): Omit<Responses, 'threadUrn'> {
    const added = this.#responses.filter(({ post }) => post === id);
    return {
      reactions: added.flatMap(({ member, comment }) => (comment ? [] : { member, type: 'LIKE' })),
      comments: added.flatMap(({ member, comment }) => (comment ? { member, text: comment } : [])),
    };
  }
}
