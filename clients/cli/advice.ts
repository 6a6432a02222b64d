/** The API's fixes name routes and headers. These have a command or an option that does the same. */
const COMMANDS: Record<string, string> = {
  'in the X-User-Id header': 'with `--account`',
  'POST /api/session': '`andante connect`',
  'GET /api/accounts': '`andante accounts`',
  'GET /api/approvals': '`andante approvals`',
  'GET /api/campaigns': '`andante campaigns`',
  'GET /api/campaigns/{id}/leads': '`andante leads CAMPAIGN`',
  'GET /api/conversations': '`andante inbox`',
  'GET /api/do-not-contact': '`andante do-not-contact`',
  'GET /api/keys': '`andante keys`',
  'GET /api/lists': '`andante lists`',
  'GET /api/lists/{id}/leads': '`andante lists show LIST`',
  'GET /api/people': '`andante people`',
  'GET /api/schedules': '`andante schedules`',
  'GET /api/webhooks': '`andante webhooks`',
};

const ROUTE_OR_HEADER = /in the X-User-Id header|[A-Z]+ \/api\/[\w/{}?=&-]+/g;

/** The fix of an error, for someone at a terminal. */
export function adviceOf({ action }: { action: string }): string {
  return action.replace(ROUTE_OR_HEADER, (mention) => COMMANDS[mention] ?? mention);
}
