import type { FocusEvent, ReactNode } from 'react';
import { api, isStale } from '../../api.js';
import { useDraft, useField } from '../../ui/draft.js';
import { Form, TextArea, type Values } from '../../ui/form.js';

const MOST_TRIES = 3;

/**
 * A person's version also changes with their tags and outcome, which are saved beside the note as they are set.
 * So the note is saved over the newest version, as long as that still has the note that the user saw.
 */
async function saveNote(id: string, seen: string, note: string): Promise<void> {
  const params = { id };
  for (let tries = 1; ; tries++) {
    const { person } = await api.call('GET /people/:id', { params });
    if ((person.note ?? '') === note) return;
    if ((person.note ?? '') !== seen)
      throw new Error('Someone else changed the note, so yours was not saved.');
    try {
      await api.call('PATCH /people/:id', { params, body: { note, version: person.version } });
      return;
    } catch (error) {
      if (!isStale(error) || tries === MOST_TRIES) throw error;
    }
  }
}

export function NoteForm({ id, note }: { id: string; note: string }): ReactNode {
  const draft = useDraft(`note:${id}`, { about: id });
  const [text, setText] = useField(draft, 'note', note);
  const isUnsaved = text.trim() !== note;
  async function save(values: Values): Promise<void> {
    if (values.changed('note')) await saveNote(id, note, text.trim());
  }
  function saveOnLeaving({ target: { form }, relatedTarget }: FocusEvent<HTMLTextAreaElement>): void {
    if (isUnsaved && !form?.contains(relatedTarget)) form?.requestSubmit();
  }
  return (
    <Form draft={draft} submit={isUnsaved && 'Save the note'} onSubmit={save}>
      <TextArea
        label="Note"
        dir="auto"
        maxLength={10_000}
        hint={isUnsaved ? 'The note is saved when you leave the field.' : 'Only your team sees it.'}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onBlur={saveOnLeaving}
      />
    </Form>
  );
}
