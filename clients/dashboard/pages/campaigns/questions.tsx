import { type ReactNode, useState } from 'react';
import type { Body, Reply } from '../../../../api/contract/operations.js';
import { api, usePage } from '../../api.js';
import { Lines, Outside, When } from '../../ui/bits.js';
import { DialogButton } from '../../ui/buttons.js';
import { Check, Form, Input, TextArea, type Values } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { labelOf } from './lacking.js';

type Question = Reply<'GET /questions'>['questions'][number];

function AnswerForm({ question, close }: { question: Question; close(): void }): ReactNode {
  const { campaignId, stepId, person, profile, fields, lacks } = question;
  const [stops, setStops] = useState(false);
  // A field's name can have dots and brackets, which a form's own names cannot.
  const inputs = [...lacks, ...Object.keys(fields)].map((field) => ({
    field,
    name: `field-${field.replace(/[^\p{L}\p{N}]/gu, '-')}`,
  }));

  function answerIn(values: Values): Body<'POST /campaigns/:id/leads/:person/answer'> {
    if (stops) return { stepId, stop: true, reason: values.text('reason') };
    const typed = inputs.map(({ field, name }) => [field, values.text(name)]);
    return { stepId, fields: Object.fromEntries(typed.filter(([, value]) => value)) };
  }

  async function answer(values: Values): Promise<void> {
    const { outcome, message } = await api.call('POST /campaigns/:id/leads/:person/answer', {
      params: { id: campaignId, person: person.personId },
      body: answerIn(values),
    });
    if (outcome !== 'accepted' && outcome !== 'repeated') throw new Error(message);
    close();
  }

  return (
    <>
      <Lines main={person.headline} sub={profile?.location} />
      {profile?.summary && (
        <p className="text" dir="auto">
          {profile.summary}
        </p>
      )}
      <Outside href={person.profileUrl}>Open on LinkedIn ↗</Outside>
      <Form
        draft={`answer:${campaignId}:${stepId}:${person.personId}`}
        about={person.personId}
        submit={stops ? 'Stop this lead' : 'Answer and continue'}
        onSubmit={answer}
      >
        {stops ? (
          <Input label="Reason" name="reason" maxLength={2000} />
        ) : (
          inputs.map(({ field, name }) => (
            <TextArea key={field} label={labelOf(field)} name={name} rows={2} placeholder={fields[field]} />
          ))
        )}
        <Check
          label="Stop the lead instead"
          checked={stops}
          onChange={({ target }) => setStops(target.checked)}
        />
      </Form>
    </>
  );
}

/** The leads that wait at an `ask` step. A program usually answers, and a person can do so here. */
export function Questions({ campaignId }: { campaignId: string }): ReactNode {
  const [page, paging] = usePage('GET /questions', { query: { campaignId } });
  // The list refreshes while a form is open. Stable keys keep the form with its lead when an earlier row is removed.
  const keyOf = ({ person, stepId }: Question): string => `${person.personId} ${stepId}`;
  return (
    <Card title="Questions">
      <Loaded query={page}>
        {({ questions }) => (
          <Table
            rows={questions.map((question) => ({ ...question, id: keyOf(question) }))}
            paging={paging}
            empty={
              <Empty title="No open questions">A lead is listed here while it waits for an answer.</Empty>
            }
            columns={{
              Lead: ({ person }) => <Lines main={person.name} sub={person.headline} />,
              Question: ({ name }) => name,
              'Times out': ({ isHeld, timesOutAt }) =>
                isHeld ? <span className="badge warn">Timed out</span> : <When at={timesOutAt} />,
              _Actions: (question) => (
                <div className="row end">
                  <DialogButton label="Answer" title={`${question.person.name}: ${question.name}`}>
                    {(close) => <AnswerForm question={question} close={close} />}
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
