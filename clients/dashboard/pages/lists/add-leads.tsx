import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { COLLECT_SCHEMAS } from '../../../../core/lists/collect.js';
import type { MatchRules } from '../../../../core/people/match/rules.js';
import { api } from '../../api.js';
import { ActionButton } from '../../ui/buttons.js';
import { Choice } from '../../ui/choice.js';
import { FieldError } from '../../ui/errors.js';
import { AccountChoice, Check, Form, Input, type Values } from '../../ui/form.js';
import { resultOpener } from '../../ui/open-result.js';
import { Picker } from '../../ui/picker.js';
import { MatchFields, matchIn } from '../campaigns/match-fields.js';
import { Columns } from './columns.js';
import { type Imported, ImportReport, ListUpload } from './list-upload.js';

// The forms begin with the API's defaults.
const SEARCH = COLLECT_SCHEMAS.people_search.parse({});
const POST = COLLECT_SCHEMAS.post_responders.parse({});
const CONNECTIONS = COLLECT_SCHEMAS.connection_map.parse({});

interface Props {
  /** Without it, a new list is made. */
  listId?: string;
  close(): void;
  /** Is called in place of opening the list. */
  onStarted?(listId: string): void;
}

function FromFile({ listId, close }: Props): ReactNode {
  const [imported, setImported] = useState<Imported>();
  return (
    <>
      <div hidden={Boolean(imported)}>
        <ListUpload listId={listId} onDone={setImported} />
      </div>
      {imported && (
        <>
          <ImportReport {...imported} />
          <Columns columns={imported.columns} />
          <div className="row">
            <Link href={`/lists/${imported.list.id}`} className="button primary" onClick={close}>
              Open the list
            </Link>
            {!listId && imported.columns.length > 0 && (
              <ActionButton
                label="Undo, and change the columns"
                needs="approver"
                run={() =>
                  api
                    .call('DELETE /lists/:id', { params: { id: imported.list.id } })
                    .then(() => setImported(undefined))
                }
              />
            )}
          </div>
        </>
      )}
    </>
  );
}

interface Start {
  values: Values;
  request: { userId?: string; idempotencyKey: string };
  /** Returns the rules, and either the existing list or a new list's name. The API names an unnamed list after its source. */
  target(usualName?: string): { listId?: string; name?: string; match?: MatchRules };
}

function Source({
  listId,
  close,
  onStarted,
  kind,
  start,
  children,
}: Props & {
  kind: string;
  start(given: Start): Promise<{ list: { id: string } }>;
  children: ReactNode;
}): ReactNode {
  async function submit(values: Values, idempotencyKey: string): Promise<void> {
    const open = resultOpener();
    const { list } = await start({
      values,
      request: { userId: values.text('userId'), idempotencyKey },
      target: (usualName) => ({
        listId,
        name: values.text('name') ?? usualName?.slice(0, 200),
        match: matchIn(values) ?? undefined,
      }),
    });
    close();
    if (onStarted) onStarted(list.id);
    else open(`/lists/${list.id}`);
  }
  return (
    <Form draft={`source:${kind}:${listId ?? 'new'}`} submit="Collect leads" onSubmit={submit}>
      {children}
      <details>
        <summary>Add only people who match rules</summary>
        <div className="stack">
          <MatchFields />
          <p className="soft">
            Profile rules use one profile read for each person, who may see it as a profile visit.
          </p>
        </div>
      </details>
      {!listId && <Input label="List name" name="name" placeholder="Optional" />}
      <AccountChoice />
    </Form>
  );
}

function startSearch({ values, request, target }: Start): Promise<{ list: { id: string } }> {
  const [url, maxResults] = [values.text('url'), values.number('maxResults')];
  const picked = (name: string): string[] | undefined => {
    const value = values.text(`${name}Id`) ?? values.text(name);
    return value ? [value] : undefined;
  };
  const filters = {
    keywords: values.text('keywords'),
    title: values.text('title'),
    geoUrn: picked('geoUrn'),
    currentCompany: picked('currentCompany'),
    schoolFilter: picked('schoolFilter'),
  };
  const words = Object.keys(filters).flatMap((name) => values.text(name) ?? []);
  if (!url && words.length === 0)
    throw new FieldError('url', 'Paste the URL of a search, or fill in a field below.');
  const search = words.length > 0 ? { search: { ...filters, url } } : { url };
  // The API would name a picked place or company by its id.
  const hasPicked = ['geoUrn', 'currentCompany', 'schoolFilter'].some((name) => values.text(`${name}Id`));
  const usualName = hasPicked
    ? `Search: ${words.filter((word) => !word.includes('linkedin.com/')).join(', ')}`
    : undefined;
  return api.call('POST /lists/search', {
    ...request,
    body: { ...target(usualName), ...search, maxResults },
  });
}

function FromSearch(props: Props): ReactNode {
  return (
    <Source {...props} kind="search" start={startSearch}>
      <Input
        label="Search URL"
        name="url"
        hint="Search on LinkedIn or Sales Navigator and copy the URL, or use the fields below."
      />
      <div className="grid tight">
        <Input label="Keywords" name="keywords" />
        <Input label="Job title" name="title" />
        <Input
          label="Maximum people"
          name="maxResults"
          type="number"
          min={1}
          max={1000}
          defaultValue={SEARCH.maxResults}
        />
        <Picker kind="place" label="Location" name="geoUrn" />
        <Picker kind="company" label="Works at" name="currentCompany" />
        <Picker kind="school" label="Studied at" name="schoolFilter" />
      </div>
    </Source>
  );
}

/** The URL of a profile or of a company's page stands for their new posts. */
function postOrAuthor(url: string): { post: string } | { author: string } {
  return /linkedin\.com\/(in|company|school|showcase)\//i.test(url) ? { author: url } : { post: url };
}

function FromPost(props: Props): ReactNode {
  const start = ({ values, request, target }: Start): Promise<{ list: { id: string } }> =>
    api.call('POST /lists/post', {
      ...request,
      body: {
        ...target(),
        ...postOrAuthor(values.text('post') ?? ''),
        reactions: values.isOn('reactions'),
        comments: values.isOn('comments'),
      },
    });
  return (
    <Source {...props} kind="post" start={start}>
      <Input
        label="Post URL"
        name="post"
        required
        hint={`In the post's menu, choose "Copy link to post". Or enter the URL of a person or company to use their posts from the last two weeks.`}
      />
      <Check label="People who reacted" name="reactions" defaultChecked={POST.reactions} />
      <Check label="People who commented" name="comments" defaultChecked={POST.comments} />
    </Source>
  );
}

function FromInvitations(props: Props): ReactNode {
  const start = ({ request, target }: Start): Promise<{ list: { id: string } }> =>
    api.call('POST /lists/invitations', { ...request, body: target() });
  return (
    <Source {...props} kind="invitations" start={start}>
      <p className="soft">
        This adds the people who have invited you, without accepting their invitations. To accept and greet
        them, start outreach on the list with an Invite step and a Message step.
      </p>
    </Source>
  );
}

function FromCompany(props: Props): ReactNode {
  function start({ values, request, target }: Start): Promise<{ list: { id: string } }> {
    const typed = values.text('company') ?? '';
    const body = {
      ...target(`People at ${/\/company\/([^/?]+)/.exec(typed)?.[1] ?? typed}`),
      company: values.text('companyId') ?? typed,
    };
    return api.call('POST /lists/employees', { ...request, body });
  }
  return (
    <Source {...props} kind="company" start={start}>
      <Picker kind="company" label="Company" name="company" required placeholder="A name or a LinkedIn URL" />
    </Source>
  );
}

export function FromConnections(props: Props): ReactNode {
  const start = ({ values, request, target }: Start): Promise<{ list: { id: string } }> =>
    api.call('POST /lists/connections', {
      ...request,
      body: { ...target(), maxConnections: values.number('maxConnections') },
    });
  return (
    <Source {...props} kind="connections" start={start}>
      <Input
        label="Maximum connections"
        name="maxConnections"
        type="number"
        min={1}
        max={30_000}
        defaultValue={CONNECTIONS.maxConnections}
        hint="The newest connections are added first. They need no invitation, so a sequence can begin with a message."
      />
    </Source>
  );
}

const FORMS = {
  file: FromFile,
  search: FromSearch,
  post: FromPost,
  invitations: FromInvitations,
  connections: FromConnections,
  company: FromCompany,
};

export function AddLeads(props: Props): ReactNode {
  const [source, setSource] = useState<keyof typeof FORMS>('file');
  const From = FORMS[source];
  return (
    <>
      <Choice<keyof typeof FORMS>
        label="Add leads from"
        options={{
          file: 'A file or URLs',
          search: 'A search',
          post: 'A post',
          invitations: 'Received invitations',
          connections: 'Your connections',
          company: 'A company',
        }}
        value={source}
        onChoose={setSource}
      />
      <From {...props} />
    </>
  );
}
