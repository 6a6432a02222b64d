import type { ReactNode } from 'react';
import { api, saveFile, useAccounts, usePage } from '../../api.js';
import { count, nameOf, words } from '../../format.js';
import { Badge, Lines, Outside } from '../../ui/bits.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { Form, Input, Select, type Values } from '../../ui/form.js';
import { WhyItWaits } from '../../ui/job.js';
import { Card } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { useUrlFilter } from '../../ui/url-filters.js';
import { correctionIn, Lacking, labelOf, OWN_VALUES } from './lacking.js';
import { canRun, type Lead, LeadControls } from './lead-controls.js';
import { LeadDetails } from './lead-details.js';
import { Moments } from './moments.js';
import type { Outreach } from './outreach-settings.js';
import { isMismatch, SettleAll, SettleOne } from './settle.js';

const LONGEST_QUOTE = 200;

function LeadStatus({ campaign, lead }: { campaign: Outreach; lead: Lead }): ReactNode {
  const isHalted = campaign.status === 'paused' && lead.status === 'active';
  if (isHalted)
    return (
      <Lines
        main={<Badge status="campaign_paused" />}
        sub="The lead continues when you resume the campaign."
      />
    );
  const reply = lead.lastReply;
  const quote =
    reply && `They wrote: “${reply.slice(0, LONGEST_QUOTE)}${reply.length > LONGEST_QUOTE ? '…' : ''}”`;
  return (
    <Lines
      main={<Badge status={lead.status} />}
      sub={quote || (lead.message ?? <WhyItWaits waiting={lead.waiting} />)}
    />
  );
}

function Timeline({ campaign, lead }: { campaign: Outreach; lead: Lead }): ReactNode {
  const { id } = campaign;
  const isOpen = canRun(campaign);
  const workflowUrl = lead.workflowId && campaign.workflowUrl?.replace(campaign.workflowId, lead.workflowId);
  const params = { id, person: lead.personId };
  const variables = [...OWN_VALUES, ...Object.keys(lead.fields).map((name) => `fields.${name}`)];
  const given: Record<string, unknown> = { ...lead, ...lead.fields };
  const retry = (values: Values): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/:person/retry', {
      params,
      body: correctionIn(values, variables),
    });
  return (
    <>
      <LeadStatus campaign={campaign} lead={lead} />
      {lead.lastReply && lead.lastReply.length > LONGEST_QUOTE && (
        <p className="text" dir="auto">
          {lead.lastReply}
        </p>
      )}
      <LeadDetails lead={lead} />
      {Object.entries(lead.fields).map(([name, value]) => (
        <small key={name} dir="auto">
          {name}: {value}
        </small>
      ))}
      <Moments lead={lead} />
      {isOpen && ['held', 'failed', 'stopped', 'skipped'].includes(lead.status) && (
        <Form
          draft={`retry:${id}:${lead.personId}`}
          about={lead.personId}
          needs="approver"
          submit="Retry"
          onSubmit={retry}
        >
          <div className="grid tight">
            {variables.map((name) => (
              <Input
                key={name}
                label={labelOf(name)}
                name={name}
                placeholder={String(given[name.replace(/^fields\./, '')] ?? '')}
              />
            ))}
          </div>
        </Form>
      )}
      <div className="row apart">
        <div className="row">
          <Outside href={lead.profileUrl}>Open on LinkedIn ↗</Outside>
          {workflowUrl && <Outside href={workflowUrl}>Open in Temporal ↗</Outside>}
        </div>
        {isOpen && !lead.endedAt && (
          <ActionButton
            label="Stop this lead"
            kind="danger"
            run={() => api.call('POST /campaigns/:id/leads/:person/stop', { params })}
          />
        )}
      </div>
    </>
  );
}

export function Leads({ campaign }: { campaign: Outreach }): ReactNode {
  const { id, counts } = campaign;
  const isOpen = canRun(campaign);
  const accounts = useAccounts();
  const [q, searchField] = useSearch('Find a lead', 'Name, email or URL');
  const [status, setStatus] = useUrlFilter('status');
  const request = {
    params: { id },
    query: { status: (status as Lead['status']) || undefined, q: q || undefined },
  };
  const [page, paging] = usePage('GET /campaigns/:id/leads', request);
  // The chosen status stays among the options when its last lead has moved on.
  const statuses = Object.entries({ ...(status && status !== 'queued' && { [status]: 0 }), ...counts }).map(
    ([name, leads = 0]) => [name, `${words(name)} (${count(leads)})`],
  );
  return (
    <Card
      title="Leads"
      actions={
        <>
          {isOpen && Boolean(counts.held) && <SettleAll id={id} />}
          {searchField}
          <Select
            label="Show"
            options={{ '': 'All started leads', queued: 'Queued', ...Object.fromEntries(statuses) }}
            value={status}
            onChange={({ target }) => setStatus(target.value)}
          />
          <ActionButton
            label={status || q ? 'Export matches' : 'Export CSV'}
            needs="read"
            run={() => api.download('GET /exports/campaigns/:id', request).then(saveFile)}
          />
        </>
      }
    >
      <Loaded query={page}>
        {({ leads }) => (
          <Table
            rows={leads}
            paging={paging}
            empty={
              <Empty title="No matching leads">
                To see leads that have not started, choose “Queued” under Show.
              </Empty>
            }
            columns={{
              Lead: (lead) => (
                <Lines
                  main={nameOf(lead)}
                  sub={[lead.headline ?? lead.company, lead.externalId].filter(Boolean).join(' · ')}
                />
              ),
              Status: (lead) => (
                <>
                  <LeadStatus campaign={campaign} lead={lead} />
                  {isOpen && lead.status === 'held' && isMismatch(lead.reason) && (
                    <SettleOne id={id} person={lead.personId} />
                  )}
                  {isOpen && (
                    <Lacking
                      draft={`lacking:${id}`}
                      personId={lead.personId}
                      lacks={lead.lacks}
                      give={(body) =>
                        api.call('POST /campaigns/:id/leads/:person/retry', {
                          params: { id, person: lead.personId },
                          body,
                        })
                      }
                    />
                  )}
                </>
              ),
              Sender: ({ sender }) => accounts?.find(({ userId }) => userId === sender)?.name ?? sender,
              _Actions: (lead) => (
                <div className="row end">
                  {isOpen && (lead.endedAt || !campaign.endedAt) && (
                    <LeadControls id={id} lead={lead} isCampaignPaused={campaign.status === 'paused'} />
                  )}
                  <DialogButton label="Timeline" needs="read" title={nameOf(lead)}>
                    {() => <Timeline campaign={campaign} lead={lead} />}
                  </DialogButton>
                </div>
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
