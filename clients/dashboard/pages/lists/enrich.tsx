import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { COLLECT_SCHEMAS } from '../../../../core/lists/collect.js';
import { api, useAccounts, useApi } from '../../api.js';
import { when } from '../../format.js';
import { Figures } from '../../ui/bits.js';
import { useDraft, useField } from '../../ui/draft.js';
import { Check, Form, Select } from '../../ui/form.js';
import { Loaded } from '../../ui/states.js';
import type { Source } from './sources.js';

const BATCH = COLLECT_SCHEMAS.profiles.parse({});

const REUSE_OPTIONS = {
  0: 'Always',
  7: 'If they are over a week old',
  [BATCH.reuseProfilesForDays]: `If they are over ${BATCH.reuseProfilesForDays} days old`,
  3650: 'Never',
};

function endOf({ toRead, forecast: { finishAt } }: Reply<'GET /lists/:id/enrichment'>['enrichment']): string {
  if (toRead === 0) return 'Immediately';
  return finishAt ? when(finishAt) : 'Unknown: the account is stopped or cannot read profiles';
}

interface EnrichProps {
  listId: string;
  sources: readonly Source[];
  close(): void;
}

export function Enrich({ listId, sources, close }: EnrichProps): ReactNode {
  const draft = useDraft(`enrich:${listId}`);
  const accounts = useAccounts() ?? [];
  const [contactInfo, setContactInfo] = useField(draft, 'contactInfo', BATCH.contactInfo, 'Contact details');
  const [reuseProfilesForDays, setReuse] = useField(
    draft,
    'reuse',
    BATCH.reuseProfilesForDays,
    'Stored profiles',
  );
  const [chosenUserId, setUserId] = useField(draft, 'userId', '', 'Account');
  const { userId } = accounts.find((account) => account.userId === chosenUserId) ?? accounts[0] ?? {};
  const estimate = useApi('GET /lists/:id/enrichment', {
    userId,
    params: { id: listId },
    query: { contactInfo: String(contactInfo), reuseProfilesForDays },
  });

  async function start(idempotencyKey: string): Promise<void> {
    const body = { listId, contactInfo, reuseProfilesForDays };
    await api.call('POST /profiles/batch', { userId, idempotencyKey, body });
    close();
  }

  return (
    <Form draft={draft} submit="Read the profiles" onSubmit={(_, idempotencyKey) => start(idempotencyKey)}>
      <p>
        Andante reads each lead's profile at the account's pace. Leads may see this as a profile visit.
        Afterwards, use “Export with profiles” to download your columns and the profiles in one file.
      </p>
      {sources.some(({ kind, endedAt }) => kind === 'profiles' && !endedAt) && (
        <p role="status">This list's profiles are already being read.</p>
      )}
      <Check
        label="Also read contact details, such as emails"
        checked={contactInfo}
        onChange={({ target }) => setContactInfo(target.checked)}
      />
      <Select
        label="Read stored profiles again"
        options={REUSE_OPTIONS}
        value={String(reuseProfilesForDays)}
        onChange={({ target }) => setReuse(Number(target.value))}
      />
      {accounts.length > 1 && (
        <Select
          label="Account"
          options={Object.fromEntries(accounts.map((account) => [account.userId, account.name]))}
          value={userId}
          onChange={({ target }) => setUserId(target.value)}
        />
      )}
      <Loaded query={estimate}>
        {({ enrichment }) => (
          <Figures
            figures={{
              'Profiles to read': enrichment.toRead,
              'No read needed': enrichment.total - enrichment.toRead,
              'Estimated end': endOf(enrichment),
            }}
          />
        )}
      </Loaded>
    </Form>
  );
}
