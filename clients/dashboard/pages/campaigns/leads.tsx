import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, usePage } from '../../api.js';
import { count, nameOf, words } from '../../format.js';
import { Badge, Lines, Outside } from '../../ui/bits.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { Form, Input, Select, type Values } from '../../ui/form.js';
import { WhyItWaits } from '../../ui/job.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Moments } from './moments.js';
import { isMismatch, SettleAll, SettleOne } from './settle.js';

type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];

const MENDABLE = {
  firstName: 'First name',
  lastName: 'Last name',
  company: 'Company',
  title: 'Title',
} as const;

function Timeline({ id, lead, isOpen }: { id: string; lead: Lead; isOpen: boolean }): ReactNode {
  const params = { id, person: lead.personId };
  const retry = (values: Values): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/:person/retry', {
      params,
      body: Object.fromEntries(Object.keys(MENDABLE).map((name) => [name, values.text(name)])),
    });
  return (
    <>
      <div className="row">
        <Badge status={lead.status} />
        {lead.message ?? <WhyItWaits waiting={lead.waiting} />}
      </div>
      {isOpen && lead.status === 'held' && isMismatch(lead.reason) && (
        <SettleOne id={id} person={lead.personId} />
      )}
      <Moments lead={lead} />
      {isOpen && ['held', 'failed', 'stopped'].includes(lead.status) && (
        <Form submit="Try again" onSubmit={retry}>
          <div className="grid tight">
            {Object.entries(MENDABLE).map(([name, label]) => (
              <Input
                key={name}
                label={label}
                name={name}
                placeholder={lead[name as keyof typeof MENDABLE] ?? ''}
              />
            ))}
          </div>
        </Form>
      )}
      <div className="row apart">
        <Outside href={lead.profileUrl}>Open on LinkedIn ↗</Outside>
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

export function Leads({
  id,
  counts,
  isOpen,
}: {
  id: string;
  counts: Partial<Record<string, number>>;
  isOpen: boolean;
}): ReactNode {
  const [status, setStatus] = useState<Lead['status']>();
  const [page, paging] = usePage('GET /campaigns/:id/leads', { params: { id }, query: { status } });
  const statuses = Object.entries(counts).map(([name, leads = 0]) => [
    name,
    `${words(name)} (${count(leads)})`,
  ]);
  return (
    <Card
      title="Leads"
      actions={
        <>
          {isOpen && Boolean(counts.held) && <SettleAll id={id} />}
          <Select
            label="Show"
            options={{ '': 'All that have begun', queued: 'Queued', ...Object.fromEntries(statuses) }}
            onChange={({ target }) => setStatus((target.value as Lead['status']) || undefined)}
          />
        </>
      }
    >
      <Loaded query={page}>
        {({ leads }) => (
          <Table
            rows={leads}
            paging={paging}
            empty={<Empty title="No such leads">A lead begins once its sender has room.</Empty>}
            columns={{
              Lead: (lead) => <Lines main={nameOf(lead)} sub={lead.headline ?? lead.company} />,
              Status: (lead) => (
                <Lines
                  main={<Badge status={lead.status} />}
                  sub={lead.message ?? <WhyItWaits waiting={lead.waiting} />}
                />
              ),
              Sender: ({ sender }) => sender,
              _Timeline: (lead) => (
                <DialogButton label="Timeline" title={nameOf(lead)}>
                  {() => <Timeline id={id} lead={lead} isOpen={isOpen} />}
                </DialogButton>
              ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
