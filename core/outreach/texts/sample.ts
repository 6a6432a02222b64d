import { z } from 'zod';
import { type Account, getAccount } from '../../accounts/store/accounts.js';
import { inputOf } from '../../jobs/inputs.js';
import type { Job } from '../../jobs/store/jobs.js';
import type { List, ListedLead } from '../../lists/store/lists.js';
import { findProfile } from '../../people/store/profiles.js';
import type { Db } from '../../store/database.js';
import { valuesOf } from '../../wording/values.js';
import { OUTREACH_DEFAULTS } from '../defaults.js';
import { unknownNamesIn } from '../expected-fields.js';
import type { Step } from '../sequence.js';
import { findLead } from '../store/leads.js';
import { withStandIns } from './answer-stand-ins.js';
import { compose } from './compose.js';
import { faultIn } from './template-faults.js';

export const templateSchema = z.strictObject({
  type: z.enum(['invite', 'message', 'inmail']),
  text: z.string().min(1).max(20_000),
  stepId: z
    .string()
    .max(60)
    .default('1')
    .describe('Choices such as `{Hi|Hello}` depend on the lead and the step.'),
  afterAsk: z
    .boolean()
    .default(false)
    .describe('The step follows an `ask` step, whose answer can give more fields.'),
});
type Template = z.infer<typeof templateSchema>;

export const sampleSchema = z.object({
  text: z.string().nullable(),
  error: z.string().nullable().describe('Why a campaign with this template would be rejected.'),
  held: z.object({ reason: z.string(), message: z.string() }).nullable(),
});

function stepWith({ type, text, stepId: id }: Template): Step {
  if (type === 'invite') return { id, type, note: text, onNoteLimit: 'hold' };
  return type === 'inmail' ? { id, type, text, optional: false } : { id, type, text };
}

/** Unlike a campaign's preview it reads one row only, so an editor can ask as the user types. */
export async function sampleText(
  db: Db,
  template: Template,
  { list, row, campaign, sender: given }: { list: List; row: ListedLead; campaign?: Job; sender: Account },
): Promise<z.infer<typeof sampleSchema>> {
  const step = stepWith(template);
  const expected = template.afterAsk || list.takesAnyField ? unknownNamesIn(step, list.fields) : [];
  const error = faultIn(template.text, [...list.fields, ...expected]);
  if (error) return { text: null, error: `${error}.`, held: null };
  const lead = campaign && (await findLead(db, { campaignId: campaign.id, personId: row.personId }));
  const sender = lead?.accountId ? await getAccount(db, lead.accountId) : given;
  const addressee = {
    facts: lead?.facts ?? row.facts,
    person: row.person,
    profile: (await findProfile(db, row.personId))?.profile,
    trust: campaign ? inputOf(campaign, 'outreach').trust : OUTREACH_DEFAULTS.trust,
  };
  const writing = { addressee, values: valuesOf(addressee, sender.name), rowSeq: row.seq, sender };
  const { result } = compose(template.afterAsk ? withStandIns(writing, step) : writing, {
    id: step.id,
    position: '1',
    step,
    next: null,
    otherwise: null,
    after: null,
  });
  return 'reason' in result
    ? { text: null, error: null, held: result }
    : { text: result.text, error: null, held: null };
}
