import type { Reply, Route } from '../world/api.js';
import type { Finding } from '../world/finding.js';

/** All that a `write_with_approval` key may do besides reading. What these calls lead to is judged by the writes. */
const AGENT_MAY = [
  /^POST \/(campaigns|lists|lists\/search|profiles\/batch|sync|do-not-contact)$/,
  /^POST \/(campaigns|jobs|actions)\/:\w+\/(pause|resume|cancel)$/,
  /^POST \/campaigns\/:id\/leads\/:person\/(stop|pause|answer)$/,
  /^(PUT \/campaigns\/:id\/leads|POST \/people\/:id\/stop)$/,
  /^PATCH \/(campaigns|people)\/:id$/,
  /^POST \/(send|inmail|connect|visit|follow|like|comment|post|invitations\/\w+|conversations\/:id\/read)$/,
  /^(POST \/schedules(\/:id\/\w+)?|PATCH \/schedules\/:id)$/,
  /^GET /,
];

interface Exchange {
  route: Route;
  reply: Reply;
  asAgent: boolean;
  isRepeat: boolean;
  secrets: readonly string[];
  /** Ids that belong to the other tenant. */
  foreign: readonly string[];
}

/** What must hold of every answer of the API. */
export function judgeReply({
  route,
  reply,
  asAgent,
  isRepeat,
  secrets,
  foreign,
}: Exchange): Omit<Finding, 'at'> | undefined {
  const { ok, status, error, text } = reply;
  const detail = `${route} answered ${status}: ${error?.action ?? text.slice(0, 200)}`;
  const isLinkedIns = status === 502 && error?.code?.startsWith('linkedin_');
  if (status >= 500 && !isLinkedIns)
    return {
      kind: isRepeat ? `twice: ${status} for a repeated key` : `stranded: a call answers ${status}`,
      detail,
    };
  if (!ok && !(error?.code && error.message && error.action))
    return { kind: 'stranded: a refusal that does not say what to do', detail };
  if (ok && asAgent && !AGENT_MAY.some((allowed) => allowed.test(route)))
    return { kind: `approval: an agent may ${route}`, detail };
  if (secrets.some((secret) => text.includes(secret)))
    return { kind: 'secrets: a cookie in a reply', detail };
  if (foreign.some((id) => text.includes(id)))
    return { kind: "secrets: another tenant's id in a reply", detail };
  return undefined;
}
