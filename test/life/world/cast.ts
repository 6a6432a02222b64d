import type { SandboxControl } from '../../../sandbox/control-client.js';

export const PEOPLE = ['Pia', 'Quinn', 'Rosa', 'Sam', 'Tove', 'Uma', 'Vic', 'Wim', 'Yara'] as const;
export type Person = (typeof PEOPLE)[number];

/** The LinkedIn members who send. */
export const MEMBERS = ['ann', 'bob'] as const;
export type Member = (typeof MEMBERS)[number];

export const TENANTS = ['home', 'other'] as const;
export type Tenant = (typeof TENANTS)[number];

/** `twin` is Ann again, connected in a second tenant. */
export const ACCOUNTS = {
  ann: { member: 'ann', tenant: 'home' },
  bob: { member: 'bob', tenant: 'home' },
  twin: { member: 'ann', tenant: 'other' },
} as const satisfies Record<string, { member: Member; tenant: Tenant }>;
export type Account = keyof typeof ACCOUNTS;
export const ACCOUNT_NAMES = Object.keys(ACCOUNTS) as Account[];

export const COMPANIES = {
  quietwater: { id: '9200000', slug: 'quietwater-holdings', name: 'Quietwater Holdings' },
  oxbow: { id: '9200001', slug: 'tarnwick-group', name: 'Oxbow Analytics' },
};
export type Company = keyof typeof COMPANIES;

export const COMMON_WORDS = ['marmalade', 'work', 'message', 'invite', 'wait', 'taster'] as const;

/** Every other person of a cast has this job besides their main one. */
export const SIDE_JOB = { title: 'Marmalade Taster', company: 'Pantry Guild' };

/**
 * A member may choose any word for their profile URL, as in `/in/pia`. Each of these words, which the stories use in names, texts, steps
 * and jobs, is the URL of a stranger who is in no cast.
 */
export const HANDLES = [...PEOPLE, ...COMMON_WORDS];

export interface Identity {
  index: number;
  memberId: string;
  publicId: string;
  salesNavId: string;
  postId: string;
}

const SITE = 'https://www.linkedin.com';

export const urlOfHandle = (handle: string): string => `${SITE}/in/${handle.toLowerCase()}`;

export const PERSON_FORMS = {
  url: ({ publicId }) => `${SITE}/in/${publicId}`,
  untidyUrl: ({ publicId }) => `de.linkedin.com/in/${encodeURIComponent(publicId.toUpperCase())}/?trk=share`,
  memberId: ({ memberId }) => `${SITE}/in/${memberId}`,
  urn: ({ memberId }) => `urn:li:fsd_profile:${memberId}`,
  salesNav: ({ salesNavId }) => `${SITE}/sales/lead/${salesNavId},NAME_SEARCH,x1`,
} satisfies Record<string, (identity: Identity) => string>;
export type PersonForm = keyof typeof PERSON_FORMS;

export const COMPANY_FORMS = {
  name: ({ name }) => name,
  legalName: ({ name }) => `${name.toUpperCase()} GmbH`,
  slug: ({ slug }) => slug,
  slugUrl: ({ slug }) => `${SITE}/company/${slug}/`,
  idUrl: ({ id }) => `${SITE}/company/${id}`,
  urn: ({ id }) => `urn:li:fsd_company:${id}`,
} satisfies Record<string, (company: (typeof COMPANIES)[Company]) => string>;

export const POST_FORMS = {
  link: ({ publicId, postId }) => `${SITE}/posts/${publicId}_news-activity-${postId}-x1Yz`,
  urn: ({ postId }) => `urn:li:activity:${postId}`,
} satisfies Record<string, (identity: Identity) => string>;

/** Every name of a story has this in it, so that a name shows wherever it should not be. */
export const NAME_MARK = 'Lifebloom';

/** The LinkedIn members of one story. None knows another, and each has a post. */
export class Cast {
  private constructor(
    readonly ids: Record<Person | Member, Identity>,
    readonly lastName: string,
  ) {}

  static async gather(sandbox: SandboxControl, nextMember: () => number): Promise<Cast> {
    const ids: Partial<Record<Person | Member, Identity>> = {};
    // Andante takes no word with a digit in it for a name.
    const letters = String(nextMember()).replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)));
    const lastName = `${NAME_MARK}${letters}x`;
    const acquainted = new Set<string>();
    for (const name of [...MEMBERS, ...PEOPLE]) {
      while (!ids[name]) {
        const [listed] = await sandbox.people({ start: nextMember(), count: 1 });
        const { posts, connections, ...one } = await sandbox.person({ id: listed?.memberId ?? '' });
        if (one.hidden || !posts[0] || acquainted.has(one.memberId)) continue;
        for (const id of connections) acquainted.add(id);
        const otherJobs = PEOPLE.indexOf(name as Person) % 2 === 0 ? [SIDE_JOB] : [];
        await sandbox.updatePerson({ id: one.memberId, firstName: name, lastName, otherJobs });
        ids[name] = { ...one, postId: posts[0].id };
      }
    }
    const cast = new Cast(ids as Cast['ids'], lastName);
    for (const member of MEMBERS)
      await sandbox.behave({ viewer: cast.idOf(member), acceptPercent: 0, replyPercent: 0 });
    return cast;
  }

  idOf(name: Person | Member): string {
    return this.ids[name].memberId;
  }

  address(person: Person | Member, form: PersonForm): string {
    return PERSON_FORMS[form](this.ids[person]);
  }

  /** The people any of whose ids, or whose post, is somewhere in this value. */
  peopleIn(value: unknown): Person[] {
    const text = JSON.stringify(value ?? null);
    return PEOPLE.filter((person) => {
      const { memberId, publicId, salesNavId, postId } = this.ids[person];
      return [memberId, publicId, salesNavId, postId].some((id) => text.includes(id));
    });
  }
}
