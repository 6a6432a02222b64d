import { Asked } from './http/route.js';
import type { Retirement } from './world/activity.js';

const ID_PARAMETERS = ['queryId', 'decorationId', 'componentId'];
const HAVE_OLDER_ROUTES =
  /^(profile|search_people|company|connections|sent_invitations|received_invitations|post_comments|sales_search)$/;

/** Every digit of a hash moves on by one, and a version by a thousand. A negative `by` leads back. */
export function shiftId(id: string, by: number): string {
  const shifted = (digit: string): string => ((Number.parseInt(digit, 16) + by) & 15).toString(16);
  if (/\.[\da-f]{32}$/.test(id)) return id.replace(/[\da-f]{32}$/, (hash) => hash.replace(/./g, shifted));
  if (/-\d+$/.test(id)) return id.replace(/\d+$/, (version) => String(Number(version) + 1000 * by));
  if (by === 0) return id;
  return by > 0 ? `${id}V${by}` : id.endsWith(`V${-by}`) ? id.slice(0, -`V${-by}`.length) : `${id}Retired`;
}

const idParameterOf = (asked: Asked): string | undefined => ID_PARAMETERS.find((name) => asked.text(name));
const isRead = (asked: Asked): boolean => asked.method === 'GET' || asked.text('componentId') !== undefined;

/** A read as the routes know it, with today's id turned back into the first. Nothing if it has a retired version. */
export function withFirstId(asked: Asked, { generation }: Retirement): Asked | undefined {
  const name = idParameterOf(asked);
  if (!name || !isRead(asked)) return asked;
  const id = shiftId(asked.needs(name), -generation);
  return /--\d+$/.test(id) ? undefined : new Asked(asked.method, asked.path, { ...asked.input, [name]: id });
}

export function isGone(asked: Asked, operation: string, { withOlderRoutes }: Retirement): boolean {
  return withOlderRoutes && !idParameterOf(asked) && HAVE_OLDER_ROUTES.test(operation);
}
