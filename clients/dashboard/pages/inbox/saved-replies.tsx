import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useApi, useChange } from '../../api.js';
import { useMay } from '../../ui/access.js';
import { ConfirmButton } from '../../ui/buttons.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';
import { elementAt } from '../../ui/shortcuts.js';
import { Empty, Loaded, Problem } from '../../ui/states.js';

type Saved = Reply<'GET /saved-replies'>;
type SavedReply = Saved['savedReplies'][number];

const NEW = 'new';

const MOST_VARIABLES_NAMED = 20;

function Editor({
  reply,
  typed,
  variables,
  onDone,
}: {
  /** Undefined when a new saved reply is being created. */
  reply?: SavedReply;
  typed: string;
  variables: string[];
  onDone(): void;
}): ReactNode {
  async function save(values: Values, idempotencyKey: string): Promise<void> {
    const name = values.text('name') ?? '';
    const text = values.text('text') ?? '';
    const changes = { ...(values.changed('name') && { name }), ...(values.changed('text') && { text }) };
    await (reply
      ? api.call('PATCH /saved-replies/:id', {
          params: { id: reply.id },
          body: { ...changes, version: reply.version },
        })
      : api.call('POST /saved-replies', { body: { name, text }, idempotencyKey }));
    onDone();
  }
  const named = variables.slice(0, MOST_VARIABLES_NAMED).map((variable) => `{{${variable}}}`);
  return (
    <Form
      draft={`saved-reply:${reply?.id ?? NEW}`}
      submit="Save"
      onSubmit={save}
      more={
        <button type="button" onClick={onDone}>
          Back
        </button>
      }
    >
      <Input label="Name" name="name" required autoFocus defaultValue={reply?.name ?? ''} />
      <TextArea
        label="Text"
        name="text"
        rows={5}
        required
        dir="auto"
        defaultValue={reply?.text ?? typed}
        hint={`You can use ${named.join(', ')}.`}
      />
    </Form>
  );
}

interface Props {
  conversationId: string;
  /** The text in the reply field, which is the initial text of a new saved reply. */
  typed: string;
  onFilled(text: string): void;
}

function Choices({
  conversationId: id,
  onFilled,
  savedReplies,
  onEdit,
}: Props & Pick<Saved, 'savedReplies'> & { onEdit(id: string): void }): ReactNode {
  const fill = useChange(async (replyId: string) =>
    onFilled(
      (await api.call('GET /conversations/:id/saved-replies/:replyId', { params: { id, replyId } })).text,
    ),
  );
  const mayEdit = useMay('approver');
  const list = useRef<HTMLDivElement>(null);
  // This waits until the dialog has set its own focus.
  useEffect(() => void setTimeout(() => elementAt('button', list.current)?.focus()), []);
  return (
    <div ref={list} className="stack">
      <Problem error={fill.error} />
      {savedReplies.length === 0 && (
        <Empty title="No saved replies yet">
          Save the replies that you send often. Names and companies are filled in for each person.
        </Empty>
      )}
      {savedReplies.map((reply) => (
        <div key={reply.id} className="saved-reply">
          <button type="button" onClick={() => fill.mutate(reply.id)}>
            <bdi className="main">{reply.name}</bdi>
            <small>{reply.text}</small>
          </button>
          {mayEdit && (
            <button type="button" className="quiet" onClick={() => onEdit(reply.id)}>
              Edit
            </button>
          )}
          <ConfirmButton
            label="Delete"
            needs="approver"
            kind="quiet"
            warning={`This deletes "${reply.name}" for the whole team.`}
            run={() => api.call('DELETE /saved-replies/:id', { params: { id: reply.id } })}
          />
        </div>
      ))}
      {mayEdit && (
        <div className="row">
          <button type="button" onClick={() => onEdit(NEW)}>
            New saved reply
          </button>
        </div>
      )}
    </div>
  );
}

/** Choosing a saved reply only fills the reply field, so that the user can edit it before sending. */
export function SavedReplies(props: Props): ReactNode {
  const [editedId, setEditedId] = useState<string>();
  return (
    <Loaded query={useApi('GET /saved-replies')}>
      {({ savedReplies, variables }) =>
        editedId ? (
          <Editor
            reply={savedReplies.find(({ id }) => id === editedId)}
            typed={props.typed}
            variables={variables}
            onDone={() => setEditedId(undefined)}
          />
        ) : (
          <Choices {...props} savedReplies={savedReplies} onEdit={setEditedId} />
        )
      }
    </Loaded>
  );
}
