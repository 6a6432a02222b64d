import type { IncomingMessage } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { type Effect, takeFault } from '../faults.js';
import { isGone, withFirstId } from '../retirement.js';
import { ROUTES } from '../routes/index.js';
import type { State } from '../state.js';
import { authenticate, type Caller } from './authenticate.js';
import { NORMALIZED_TYPE, render } from './render.js';
import { BadRequest, parseQuery } from './restli.js';
import { Asked, Refusal, type Reply, type Route, type Visit } from './route.js';

const BAD_REQUEST: Reply = { status: 400, body: { status: 400 } };
const RETIRED: Reply = { status: 410, body: { data: { status: 410 }, included: [] } };

function parse({ method = '', url = '' }: IncomingMessage, body: string): Asked | undefined {
  const [path = '', search = ''] = url.replace('/voyager/api/', '').split('?');
  try {
    return new Asked(method, path, { ...parseQuery(search), body: body ? JSON.parse(body) : undefined });
  } catch {
    return undefined;
  }
}

function unrouted(asked: Asked | undefined): Reply {
  if (!asked || asked.text('queryId') || asked.text('decorationId') || asked.text('componentId'))
    return BAD_REQUEST;
  return /^identity\/profiles\//.test(asked.path) ? RETIRED : { status: 404, body: { status: 404 } };
}

/** The reply of a fault that takes the place of the real answer. */
function faultyReply(effect: Effect | undefined, { url = '', headers }: IncomingMessage): Reply | undefined {
  const ok = (data: unknown): Reply => ({ status: 200, body: render(data, headers.accept) });
  switch (effect?.type) {
    case 'status':
      return effect;
    case 'retired':
      return RETIRED;
    case 'malformed':
      return ok({ entityUrn: 'urn:li:collectionResponse:other' });
    case 'null_section':
      return ok({ data: { identityDashProfileComponentsBySectionType: null } });
    case 'graphql_error':
      return ok({ data: null, errors: [{ message: 'A variable has the wrong type' }] });
    case 'self_redirect':
      return { status: 302, headers: { location: url, 'set-cookie': 'lidc="b=redirected"; Path=/' } };
    case 'needs_inline':
      return headers.accept === NORMALIZED_TYPE
        ? { status: 500, body: { message: 'A record in the included list has no type' } }
        : undefined;
    default:
      return undefined;
  }
}

function answer(route: Route, visit: Visit, accept: string | undefined): Reply {
  try {
    const headers = { 'content-type': accept === NORMALIZED_TYPE ? accept : 'application/json' };
    return { status: 200, headers, body: render(route.answer(visit), accept) };
  } catch (error) {
    if (error instanceof Refusal) return error.reply;
    if (error instanceof BadRequest) return BAD_REQUEST;
    throw error;
  }
}

function rotateCookie(
  state: State,
  { cookies, viewer }: Caller,
  { name, value }: { name: string; value: string },
  reply: Reply,
): Reply {
  if (name === 'li_at' || name === 'JSESSIONID')
    state.commit({ type: 'retire_cookie', value: cookies[name] ?? '' });
  if (name === 'li_at' && viewer) state.commit({ type: 'sign_in', token: value, member: viewer.index });
  return { ...reply, headers: { ...reply.headers, 'set-cookie': `${name}=${value}; Path=/; Max-Age=86400` } };
}

/** Serves one request as LinkedIn would. Gives nothing if the connection is to be dropped. */
export async function serveVoyager(
  state: State,
  request: IncomingMessage,
  body: string,
): Promise<Reply | undefined> {
  const { method = '', url = '', headers } = request;
  const caller = authenticate(state, request);
  const { viewer, refusal } = caller;
  const given =
    headers['x-restli-protocol-version'] === '2.0.0' || headers['x-li-rsc-stream'] || method === 'PUT'
      ? parse(request, body)
      : undefined;
  const retirement = viewer && state.activityOf(viewer).retirement;
  const asked = given && retirement ? withFirstId(given, retirement) : given;
  const route =
    asked && ROUTES.find((candidate) => (candidate.method ?? 'GET') === method && candidate.matches(asked));
  const gone =
    asked && route && retirement && isGone(asked, route.operation, retirement) ? RETIRED : undefined;
  const subject = asked && state.world.find(route?.about?.(asked)?.replace('urn:li:fsd_profile:', '') ?? '');
  const seen = {
    viewer: viewer?.memberId ?? null,
    operation: route?.operation ?? 'unknown',
    subject: subject?.memberId ?? null,
    url,
  };
  const effect = refusal ? undefined : takeFault(state.faults, seen);

  const respond = (): Reply =>
    asked && route && viewer
      ? answer(
          route,
          {
            asked: asked.under(effect?.type),
            state,
            viewer,
            subject,
            cookies: caller.cookies,
            origin: `http://${headers.host}`,
            effect: effect?.type,
          },
          headers.accept,
        )
      : unrouted(asked);
  const isAnsweredNow = effect?.type !== 'reset' && effect?.type !== 'delay';
  const reply = isAnsweredNow ? (refusal ?? gone ?? faultyReply(effect, request) ?? respond()) : undefined;
  state.requests.add({
    ...seen,
    seq: (state.requests.entries.at(-1)?.seq ?? 0) + 1,
    at: state.now(),
    method,
    status: reply?.status ?? 0,
    userAgent: headers['user-agent'] ?? null,
    origin: headers.origin,
  });
  // A slow request still takes effect, whether or not its caller has stayed.
  if (effect?.type === 'delay') return delay(effect.ms, undefined, { ref: false }).then(respond);
  if (effect?.type === 'set_cookie' && reply) return rotateCookie(state, caller, effect, reply);
  return effect?.type === 'lose_answer' ? undefined : reply;
}
