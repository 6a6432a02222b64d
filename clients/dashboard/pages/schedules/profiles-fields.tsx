import { type ReactNode, use } from 'react';
import { NEW_LIST } from '../../../../core/schedules/schedule.js';
import { DAY } from '../../../../core/time.js';
import { useAccounts, useApi } from '../../api.js';
import { counted } from '../../format.js';
import { DraftContext, useDraft, useField } from '../../ui/draft.js';
import { Select } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { type Stored, useListOptions } from './source-fields.js';

function lengthOf(finishAt: string | null): string {
  if (!finishAt) return 'cannot finish while the account is stopped or cannot read profiles';
  const days = (Date.parse(finishAt) - Date.now()) / DAY;
  return days < 1 ? 'takes less than a day' : `takes about ${counted(Math.round(days), 'day')}`;
}

function RoundLength({ listId, userId }: { listId: string; userId: string }): ReactNode {
  const estimate = useApi('GET /lists/:id/enrichment', {
    userId,
    params: { id: listId },
    query: { reuseProfilesForDays: 0 },
  });
  return (
    <Loaded query={estimate}>
      {({ enrichment: { toRead, forecast } }) => (
        <p role="status">
          One run reads {counted(toRead, 'profile')} and {lengthOf(forecast.finishAt)}, given the account's
          current jobs. It uses only the profile reads that other jobs leave unused, so more jobs make it take
          longer.
        </p>
      )}
    </Loaded>
  );
}

/** Must be rendered inside the schedule's form, from which it reads the list and the account. */
export function ProfilesFields({ stored, userId }: { stored: Stored; userId?: string }): ReactNode {
  const draft = useDraft(use(DraftContext) ?? undefined);
  const [listId] = useField(draft, 'listId', stored.listId ?? '', 'List to watch');
  const [chosenUserId] = useField(draft, 'userId', userId ?? '', 'Account');
  const firstUserId = useAccounts()?.[0]?.userId;
  const readerId = chosenUserId || firstUserId;
  const { [listId]: _watched, ...others } = useListOptions(stored.changedListId);
  return (
    <Card title="People to watch">
      <div className="grid">
        <Select
          label="List to watch"
          name="listId"
          required
          options={{ '': 'Choose a list', ...useListOptions(stored.listId) }}
          defaultValue={stored.listId ?? ''}
        />
        <Select
          label="Add people who changed jobs to"
          name="changedListId"
          options={{ '': 'No list', [NEW_LIST]: 'A new list', ...others }}
          defaultValue={stored.changedListId ?? ''}
          hint="Each row of that list has the fields oldTitle, oldCompany, newTitle and newCompany."
        />
      </div>
      {listId && readerId && <RoundLength listId={listId} userId={readerId} />}
      <p className="notice warn">People may see each read as a visit to their profile.</p>
    </Card>
  );
}
