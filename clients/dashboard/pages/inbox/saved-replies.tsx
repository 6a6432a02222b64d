import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useApi, useChange } from '../../api.js';
import { ConfirmButton } from '../../ui/buttons.js';
import { Form, Input, TextArea, type Values } from '../../ui/form.js';
import { elementAt } from '../../ui/shortcuts.js';
import { Empty, Loaded, Problem } from '../../ui/states.js';

type Saved = Reply<'GET /saved-replies'>;
type Draft = { id?: string; name: string; text: string };

const MOST_VARIABLES_NAMED = 20;

function Editor({
  draft: { id, name, text },
  variables,
  onDone,
}: {
  draft: Draft;
  variables: string[];
  onDone(): void;
}): ReactNode {
  async function save(values: Values, idempotencyKey: string): Promise<void> {
    const body = { name: values.text('name') ?? '', text: values.text('text') ?? '' };
    await (id
      ? api.call('PATCH /saved-replies/:id', { params: { id }, body })
      : api.call('POST /saved-replies', { body, idempotencyKey }));
    onDone();
  }
  const named = variables.slice(0, MOST_VARIABLES_NAMED).map((variable) => `{{${variable}}}`);
  return (
    <Form
      submit="Save"
      onSubmit={save}
      more={
        <button type="button" onClick={onDone}>
          Back
        </button>
      }
    >
      <Input label="Name" name="name" required autoFocus defaultValue={name} />
      <TextArea
        label="Text"
        name="text"
        rows={5}
        required
        dir="auto"
        defaultValue={text}
        hint={`It can use ${named.join(', ')}.`}
      />
    </Form>
  );
}

interface Props {
  conversationId: string;
  /** What is in the reply field, from which a new one begins. */
  typed: string;
  onFilled(text: string): void;
}

function Choices({
  conversationId: id,
  typed,
  onFilled,
  savedReplies,
  onEdit,
}: Props & Pick<Saved, 'savedReplies'> & { onEdit(draft: Draft): void }): ReactNode {
  const fill = useChange(async (replyId: string) =>
    onFilled(
      (await api.call('GET /conversations/:id/saved-replies/:replyId', { params: { id, replyId } })).text,
    ),
  );
  const list = useRef<HTMLDivElement>(null);
  // After the dialog has taken the focus for itself.
  useEffect(() => void setTimeout(() => elementAt('button', list.current)?.focus()), []);
  return (
    <div ref={list} className="stack">
      <Problem error={fill.error} />
      {savedReplies.length === 0 && (
        <Empty title="No saved replies yet">
          Save what you often write. Names and companies are filled in for each person.
        </Empty>
      )}
      {savedReplies.map((reply) => (
        <div key={reply.id} className="saved-reply">
          <button type="button" onClick={() => fill.mutate(reply.id)}>
            <bdi className="main">{reply.name}</bdi>
            <small>{reply.text}</small>
          </button>
          <button type="button" className="quiet" onClick={() => onEdit(reply)}>
            Edit
          </button>
          <ConfirmButton
            label="Delete"
            kind="quiet"
            warning={`"${reply.name}" goes for the whole team.`}
            run={() => api.call('DELETE /saved-replies/:id', { params: { id: reply.id } })}
          />
        </div>
      ))}
      <div className="row">
        <button type="button" onClick={() => onEdit({ name: '', text: typed })}>
          New saved reply
        </button>
      </div>
    </div>
  );
}

/** A chosen one only goes into the reply field, where it can be read and changed before it is sent. */
export function SavedReplies(props: Props): ReactNode {
  const [draft, setDraft] = useState<Draft>();
  return (
    <Loaded query={useApi('GET /saved-replies')}>
      {({ savedReplies, variables }) =>
        draft ? (
          <Editor draft={draft} variables={variables} onDone={() => setDraft(undefined)} />
        ) : (
          <Choices {...props} savedReplies={savedReplies} onEdit={setDraft} />
        )
      }
    </Loaded>
  );
}
