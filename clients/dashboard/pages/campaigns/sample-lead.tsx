import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useAccounts, useApi } from '../../api.js';
import { nameOf } from '../../format.js';
import { Select } from '../../ui/form.js';
import { useSearch } from '../../ui/search.js';

/** Whom the texts in a sequence editor are written for. */
interface Audience {
  listId: string;
  campaignId?: string;
  fields: string[];
  senders: Reply<'GET /accounts'>['accounts'];
  lead?: Reply<'GET /lists/:id/leads'>['leads'][number];
}

export const AudienceContext = createContext<Audience>({ listId: '', fields: [], senders: [] });

interface SampleLeadProps extends Pick<Audience, 'listId' | 'campaignId'> {
  /** Whether the form has this account ticked as a sender. */
  isSender(userId: string, isFirst: boolean): boolean;
  children: ReactNode;
}

/** Lets the user choose the lead for whom the editor inside it fills in each text. */
export function SampleLead({ listId, campaignId, isSender, children }: SampleLeadProps): ReactNode {
  const [q, searchField] = useSearch('Search the list', 'Name, email or URL');
  const [personId, setPersonId] = useState<string>();
  const request = { params: { id: listId }, query: { q: q || undefined, limit: 25 } };
  const found = useQuery({
    queryKey: ['GET /lists/:id/leads', request],
    queryFn: listId
      ? (): Promise<Reply<'GET /lists/:id/leads'>> => api.call('GET /lists/:id/leads', request)
      : skipToken,
    placeholderData: keepPreviousData,
    refetchInterval: false,
  });
  const leads = found.data?.leads ?? [];
  const lead = leads.find((one) => one.personId === personId) ?? leads[0];
  const list = useApi('GET /lists', { query: { limit: 200 } }).data?.lists.find(({ id }) => id === listId);
  const fields = list?.fields ?? Object.keys(lead?.fields ?? {});
  const senders = (useAccounts() ?? []).filter(({ userId }, index) => isSender(userId, index === 0));
  return (
    <AudienceContext value={{ listId, campaignId, fields, senders, lead }}>
      {listId && (
        // Choosing a lead does not change the campaign, so the event must not reach the surrounding form.
        <div className="grid tight" onChange={(event) => event.stopPropagation()}>
          <Select
            label="Preview the texts for"
            options={Object.fromEntries(leads.map((one) => [one.personId, nameOf(one)]))}
            value={lead?.personId ?? ''}
            onChange={({ target }) => setPersonId(target.value)}
          />
          {(q || found.data?.nextCursor) && searchField}
        </div>
      )}
      {children}
    </AudienceContext>
  );
}
