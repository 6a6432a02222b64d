import type { Cookie, CookieChange } from '../domain/cookie.js';
import type { PeopleFilters } from '../domain/people-search.js';
import type { PersonCard, PersonRef, Profile } from '../domain/person.js';
import type { Secret } from '../domain/secret.js';

/** One account's way to LinkedIn. The client keeps no cookies: every worker must see the same ones. */
export interface Session {
  origin: string;
  userAgent: string | null;
  proxyUrl: Secret | null;
  /**
   * Called just before each request, repeats included, for the current cookies. It may throw to stop
   * the work, and the client lets that error through untouched.
   */
  beforeRequest(): Promise<Secret<Cookie[]>>;
  saveCookies(changes: Secret<CookieChange[]>): Promise<void>;
}

export interface Member extends PersonCard {
  memberId: string;
  premium: boolean;
}

export interface PageRequest {
  start: number;
  count: number;
}

export interface SearchPage {
  people: PersonCard[];
  /** Hits shown as "LinkedIn Member": counted, never returned as people. */
  anonymous: number;
  /** LinkedIn's estimate of all matches, which can be far above what it serves. */
  total: number | null;
  nextStart: number | null;
}

export interface ConnectionsPage {
  connections: (PersonCard & { memberId: string; connectedAt: number })[];
  nextStart: number | null;
}

/** Each costs one more request. */
export interface ProfileOptions {
  contact?: boolean;
  followers?: boolean;
  endorsements?: boolean;
}

export interface ProfileRead {
  profile: Profile;
  /** The main answer as LinkedIn gave it. */
  raw: unknown;
}

/** What Andante asks of LinkedIn. A method rejects with a `LinkedInError`, or with what the session threw. */
export interface LinkedIn {
  me(): Promise<Member>;
  profile(person: PersonRef, options?: ProfileOptions): Promise<ProfileRead>;
  /** Null when LinkedIn gave nothing readable, which is not the same as nobody. */
  alsoViewed(memberId: string): Promise<PersonCard[] | null>;
  searchPeople(filters: Omit<PeopleFilters, 'location'>, page: PageRequest): Promise<SearchPage>;
  /** The geo id that best matches a place name, or null if there is none. */
  findPlace(name: string): Promise<string | null>;
  connections(page: PageRequest): Promise<ConnectionsPage>;
}

export interface LinkedInProvider {
  forSession(session: Session): LinkedIn;
  close(): Promise<void>;
}
