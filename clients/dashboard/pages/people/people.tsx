import { type ReactNode, useState } from 'react';
import { api, forgetUnseen, saveFile, useApi, usePage } from '../../api.js';
import { nameOf } from '../../format.js';
import { Facts, Lines, Outside, When } from '../../ui/bits.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { discardDraftsFor } from '../../ui/draft.js';
import { Input } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { ChangesOfPerson, JobChanges } from './job-changes.js';
import { useProfileFilters } from './profile-filters.js';
import { RemarkBadges, RemarksEditor, useRemarkFilters } from './remarks.js';
import { Standing } from './standing.js';

function Person({ id, onErased }: { id: string; onErased(): void }): ReactNode {
  async function erase(query: { confirmation: string }): Promise<void> {
    await api.call('DELETE /people/:id', { params: { id }, query });
    discardDraftsFor(id);
    forgetUnseen();
    onErased();
  }
  return (
    <Loaded query={useApi('GET /people/:id', { params: { id } })}>
      {({ person, profile, jobChanges }) => (
        <>
          <Facts
            facts={[
              ['Headline', person.headline],
              ['Location', person.location],
              ['About', profile?.summary],
              [
                'Work',
                profile?.positions
                  .map(({ title, companyName }) => [title, companyName].filter(Boolean).join(', '))
                  .join('\n'),
              ],
              [
                'Job changes',
                jobChanges.length > 0 && <ChangesOfPerson key="changes" changes={jobChanges} />,
              ],
              ['Education', profile?.educations.map(({ schoolName }) => schoolName).join('\n')],
              ['Skills', profile?.skills.map(({ name }) => name).join(', ')],
              ['Email', profile?.contact?.email],
            ]}
          />
          {!profile && <p className="soft">This profile has not been read.</p>}
          <RemarksEditor {...person} />
          <Standing id={id} profileUrl={person.profileUrl} />
          <div className="row apart">
            <Outside href={person.profileUrl}>Open on LinkedIn ↗</Outside>
            <DeleteButton
              label="Erase"
              needs="allAccounts"
              warning="This deletes their profile, messages, list rows, tags and note. Andante will never crawl or contact them again. Other work that mentions them is held for your review. This cannot be undone."
              preview={() => api.call('GET /people/:id/deletion', { params: { id } })}
              run={erase}
            />
          </div>
        </>
      )}
    </Loaded>
  );
}

export function PeoplePage(): ReactNode {
  const [text, setText] = useState('');
  const [remarks, remarkFields] = useRemarkFilters();
  const [profileFilters, profileFields] = useProfileFilters();
  const query = { q: text.trim(), ...remarks, ...profileFilters };
  const [page, paging] = usePage('GET /people', { query });
  return (
    <Page
      title="People"
      lead="Everyone from your crawls, lists and inboxes."
      actions={
        <>
          <DialogButton label="Job changes" needs="read">
            {() => <JobChanges />}
          </DialogButton>
          <ActionButton
            label="Export CSV"
            needs="read"
            run={() => api.download('GET /exports/people', { query }).then(saveFile)}
          />
        </>
      }
    >
      <Card>
        <div className="filters">
          <Input
            label="Search people"
            type="search"
            placeholder="Name, email, URL, headline or skill"
            value={text}
            onChange={({ target }) => setText(target.value)}
          />
          {remarkFields}
        </div>
        {profileFields}
        <Loaded query={page}>
          {({ people }) => (
            <Table
              rows={people}
              paging={paging}
              empty={
                <Empty title="Nobody found">
                  {Object.values(query).some(Boolean)
                    ? 'Try a shorter search or fewer filters.'
                    : 'Run a crawl, or upload a list.'}
                </Empty>
              }
              columns={{
                Person: (person) => (
                  <>
                    <Lines main={nameOf(person)} sub={person.headline} />
                    <RemarkBadges {...person} />
                  </>
                ),
                Location: ({ location }) => location,
                'Profile read': ({ profileReadAt }) => profileReadAt && <When at={profileReadAt} />,
                _Details: (person) => (
                  <DialogButton label="Details" needs="read" title={nameOf(person)}>
                    {(close) => <Person id={person.id} onErased={close} />}
                  </DialogButton>
                ),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
